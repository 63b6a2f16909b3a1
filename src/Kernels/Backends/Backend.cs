using VarSel.Kernels;

namespace VarSel;

/// <summary>
/// Where the heavy arithmetic runs. Naming a back end loads nothing; its library or device is looked for on first use.
/// The GPU back ends and the automatic choice are in the VarSel.Gpu package.
/// </summary>
public abstract class Backend
{
    private protected Backend(string name) => Name = name;

    /// <summary>VarSel's own C# kernels, at the widest vectors that the processor has. Always available.</summary>
    public static Backend Simd { get; } = new SimdBackend(SimdKernels.Widest);

    /// <summary>The Gram product by an installed OpenBLAS, and the rest as <see cref="Simd"/>.</summary>
    public static Backend Blas { get; } = LibraryBackend.OpenBlas();

    /// <summary>
    /// The Gram product by Intel MKL, and the rest as <see cref="Simd"/>. It uses Math.NET's MKL provider if the
    /// application has it, and otherwise an installed <c>mkl_rt</c>.
    /// </summary>
    public static Backend Mkl { get; } = LibraryBackend.IntelMkl();

    /// <summary>The name that results and the command line use.</summary>
    public string Name { get; }

    /// <summary>
    /// The back end that takes over when the one that <see cref="Choose"/> gave fails; null to give up.
    /// </summary>
    internal virtual Backend? Fallback => null;

    /// <summary>Looks for the library or device.</summary>
    /// <returns>What was found, or what to install.</returns>
    public abstract BackendStatus Probe();

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The back end for a job. An automatic one names another; any other is itself.</summary>
    /// <param name="rows">The rows to be multiplied; 0 when the Gram matrix is already there.</param>
    /// <param name="variables">The columns.</param>
    /// <param name="note">What the user should know about the choice, if anything.</param>
    internal virtual Backend Choose(long rows, int variables, out string? note)
    {
        note = null;
        return this;
    }

    /// <summary>The back end for the next block of a stream, whose product has to come back to the host.</summary>
    /// <param name="rows">The rows of the stream so far, with this block.</param>
    /// <param name="blockRows">The rows of this block.</param>
    /// <param name="variables">The columns.</param>
    /// <param name="note">What the user should know about the choice, if anything.</param>
    internal virtual Backend ChooseForBlock(long rows, int blockRows, int variables, out string? note) =>
        Choose(rows, variables, out note);

    /// <summary>Makes the workspace of one owner, or throws <see cref="BackendException"/>.</summary>
    internal abstract Device Open(Cpu cpu);
}
