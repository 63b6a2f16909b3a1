namespace VarSel.Kernels;

/// <summary>A CPU back end whose Gram product comes from a library that may or may not be installed.</summary>
internal sealed class LibraryBackend(string name, Func<IGramLibrary?> find, string remedy) : Backend(name)
{
    private readonly Lazy<(IGramLibrary? Library, string Description)> found = new(() => Find(find, remedy));

    public static LibraryBackend OpenBlas() => new(
        "blas",
        Cblas.FindOpenBlas,
        "OpenBLAS was not found. Install it (Debian and Ubuntu: libopenblas0-pthread; Fedora: openblas-threads; " +
        "macOS: brew install openblas; Windows: put libopenblas.dll on the PATH).");

    public static LibraryBackend IntelMkl() => new(
        "mkl",
        () => MathNetLibrary.FindMkl() ?? (IGramLibrary?)Cblas.FindMkl(),
        "Intel MKL was not found. Install oneMKL and put mkl_rt on the library path (Debian and Ubuntu: libmkl-rt) " +
        "or, on Windows, add the packages MathNet.Numerics.Providers.MKL and MathNet.Numerics.MKL.Win-x64.");

    public override BackendStatus Probe() => new(found.Value.Library is not null, found.Value.Description);

    internal override Device Open(Cpu cpu) => new CpuDevice(
        cpu, found.Value.Library?.CreateProduct(cpu) ?? throw new BackendException(found.Value.Description));

    private static (IGramLibrary?, string) Find(Func<IGramLibrary?> find, string remedy)
    {
        try
        {
            IGramLibrary? library = find();
            return (library, library?.Description ?? remedy);
        }
        catch (BackendException unusable)
        {
            return (null, unusable.Message);
        }
    }
}
