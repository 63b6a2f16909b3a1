using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// A back end on one kind of driver. It looks for its device once, and all its owners share one context.
/// </summary>
internal sealed class GpuBackend(string name, Func<Discovery> discover) : Backend(name)
{
    private readonly Lazy<Discovery> discovery = new(() => Discover(name, discover));
    private readonly Lock connecting = new();
    private IDriver? driver;

    public Discovery Discovery => discovery.Value;

    public override BackendStatus Probe() => new(Discovery.Connect is not null, Discovery.Description);

    /// <summary>
    /// The shared context. A failure is not remembered, because a device that is busy now may be free later.
    /// </summary>
    public IDriver Connect()
    {
        Func<IDriver> connect = Discovery.Connect ?? throw new BackendException(Discovery.Description);
        lock (connecting)
        {
            try
            {
                return driver ??= connect();
            }
            catch (Exception failure)
            {
                throw DriverFailure.Explain(Discovery.Description, "start", failure);
            }
        }
    }

    internal override Device Open(Cpu cpu) => new GpuDevice(new DeviceQueue(Connect(), cpu));

    private static Discovery Discover(string name, Func<Discovery> discover)
    {
        try
        {
            return discover();
        }
        catch (Exception failure)
        {
            return new(DriverFailure.Explain($"The {name} driver", "list its devices", failure).Message);
        }
    }
}
