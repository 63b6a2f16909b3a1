namespace VarSel.Kernels;

/// <summary>A CPU back end whose Gram product comes from a library that may or may not be installed.</summary>
internal sealed class LibraryBackend(string name, Func<IGramLibrary?> find, string remedy) : Backend(name)
{
    private readonly Lazy<IGramLibrary?> library = new(find);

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

    public override BackendStatus Probe() => new(library.Value is not null, library.Value?.Description ?? remedy);

    internal override Device Open(Cpu cpu) =>
        new CpuDevice(cpu, library.Value?.CreateProduct(cpu) ?? throw new BackendException(remedy));
}
