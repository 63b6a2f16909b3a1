using System.Runtime.InteropServices;
using unsafe Gemv =
    delegate* unmanaged<int, int, int, int, double, double*, int, double*, int, double, double*, int, void>;
using unsafe Syrk = delegate* unmanaged<int, int, int, int, int, double, double*, int, double, double*, int, void>;

namespace VarSel.Kernels;

/// <summary>The CBLAS entry points that OpenBLAS and MKL share, with 32-bit integers, bound at run time.</summary>
internal sealed unsafe class Cblas : IGramLibrary
{
    private const int RowMajor = 101;
    private const int AsItIs = 111;
    private const int Transposed = 112;
    private const int Upper = 121;

    /// <summary>OpenBLAS has one thread count for the whole process, so calls that set it take turns.</summary>
    private static readonly Lock ThreadCountLock = new();

    private readonly Syrk syrk;
    private readonly Gemv gemv;
    private readonly Func<int, int> exchangeThreads;

    private Cblas(nint library, string description, Func<int, int> exchangeThreads)
    {
        syrk = (Syrk)NativeLibrary.GetExport(library, "cblas_dsyrk");
        gemv = (Gemv)NativeLibrary.GetExport(library, "cblas_dgemv");
        Description = description;
        this.exchangeThreads = exchangeThreads;
    }

    public string Description { get; }

    public static Cblas? FindOpenBlas()
    {
        // Fedora's libopenblas has one thread, and its threaded builds have these two names.
        string[] names =
        [
            "libopenblasp.so.0", "libopenblaso.so.0", "libopenblas.so.0", "libopenblas",
            "/opt/homebrew/opt/openblas/lib/libopenblas.dylib", "/usr/local/opt/openblas/lib/libopenblas.dylib",
        ];
        if (Load(names, "openblas_get_config") is not { } library)
        {
            return null;
        }

        var config = (delegate* unmanaged<nint>)NativeLibrary.GetExport(library, "openblas_get_config");
        var get = (delegate* unmanaged<int>)NativeLibrary.GetExport(library, "openblas_get_num_threads");
        var set = (delegate* unmanaged<int, void>)NativeLibrary.GetExport(library, "openblas_set_num_threads");
        string description = Marshal.PtrToStringUTF8(config()) ?? "OpenBLAS";
        return description.Contains("USE64BITINT", StringComparison.Ordinal)
            ? null
            : new(library, description, Exchange);

        int Exchange(int threads)
        {
            int before = get();
            set(threads);
            return before;
        }
    }

    /// <exception cref="BackendException">It is there, but expects 64-bit integers.</exception>
    public static Cblas? FindMkl()
    {
        string[] names =
            ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt"];
        if (Load(names, "MKL_Set_Num_Threads_Local") is not { } library)
        {
            return null;
        }

        if (HasLongIntegers(library))
        {
            throw new BackendException(
                "Intel MKL is set to 64-bit integers (ILP64), but VarSel passes 32-bit ones. " +
                "Unset MKL_INTERFACE_LAYER, or set it to LP64.");
        }

        var exchange = (delegate* unmanaged<int, int>)NativeLibrary.GetExport(library, "MKL_Set_Num_Threads_Local");
        return new(library, "Intel MKL (mkl_rt)", threads => exchange(threads));
    }

    public IGramProduct CreateProduct(Cpu cpu) => new CblasGramProduct(this, cpu);

    /// <summary>Adds XᵀX to the upper triangle of the Gram matrix, or overwrites it: <c>dsyrk</c> on doubles.</summary>
    public void AddGram(MatrixView x, Matrix gram, bool overwrite, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.IsSingle, false, nameof(x));
        ArgumentOutOfRangeException.ThrowIfNotEqual(gram.Rows, x.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(gram.Columns, x.Columns);
        lock (ThreadCountLock)
        {
            int before = exchangeThreads(threads);
            fixed (byte* cells = &x.First)
            {
                (int transpose, long stride) = x.ColumnStride == 1
                    ? (Transposed, x.RowStride)
                    : (AsItIs, x.ColumnStride);
                syrk(RowMajor, Upper, transpose, x.Columns, x.Rows, 1, (double*)cells, checked((int)stride),
                    overwrite ? 0 : 1, gram.Address(0), checked((int)gram.Stride));
            }

            exchangeThreads(before);
        }
    }

    /// <summary>
    /// y = Aᵀx by <c>dgemv</c>, on the threads that <see cref="SetThreads"/> chose: a benchmark's reference.
    /// </summary>
    public void MultiplyTransposed(Matrix a, ReadOnlySpan<double> x, Span<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, a.Columns);
        fixed (double* source = x, target = y)
        {
            gemv(RowMajor, Transposed, a.Rows, a.Columns, 1, a.Address(0), (int)a.Stride, source, 1, 0, target, 1);
        }
    }

    public void SetThreads(int threads) => exchangeThreads(threads);

    /// <summary>The first call to MKL in a process fixes its integers, and may have been another's.</summary>
    private static bool HasLongIntegers(nint mkl)
    {
        const int Ilp64 = 1, Gnu = 2;
        string setting = Environment.GetEnvironmentVariable("MKL_INTERFACE_LAYER") ?? "";
        if (setting.Contains("ILP64", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // It answers with the layer that is in force.
        int wanted = setting.Contains("GNU", StringComparison.OrdinalIgnoreCase) ? Gnu : 0;
        return NativeLibrary.TryGetExport(mkl, "MKL_Set_Interface_Layer", out nint choose)
            && (((delegate* unmanaged<int, int>)choose)(wanted) & Ilp64) != 0;
    }

    private static nint? Load(string[] names, string export)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, typeof(Cblas).Assembly, null, out nint library)
                && NativeLibrary.TryGetExport(library, export, out _)
                && NativeLibrary.TryGetExport(library, "cblas_dsyrk", out _))
            {
                return library;
            }
        }

        return null;
    }
}
