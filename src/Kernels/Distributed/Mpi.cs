using System.Globalization;
using System.Runtime.InteropServices;

namespace VarSel.Kernels;

/// <summary>
/// This process as one rank of an MPI job, bound directly to Open MPI or to MPICH and its relatives. Their functions
/// are the same; their handles are addresses in the one and integers in the other, and either fits a register.
/// </summary>
internal sealed unsafe class Mpi
{
    private const string LibraryVariable = "VARSEL_MPI_LIBRARY";
    private const int ThreadSerialized = 2;

    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] MpichNames = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    private readonly nint library;
    private readonly nint world;
    private readonly nint doubleType;
    private readonly nint byteType;
    private readonly nint sum;

    private Mpi(nint library)
    {
        this.library = library;
        bool isOpenMpi = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint address);
        (world, doubleType, byteType, sum) = isOpenMpi
            ? (address, Export("ompi_mpi_double"), Export("ompi_mpi_byte"), Export("ompi_mpi_op_sum"))
            : (0x44000000, 0x4c00080b, 0x4c00010d, 0x58000003);

        int provided, rank, size;
        var initialize = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        Check(initialize(null, null, ThreadSerialized, &provided));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(world, &size));
        (Rank, Size) = (rank, size);
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>Joins the job that the launcher started.</summary>
    /// <exception cref="InputException">No MPI library is installed, or it is not the launcher's.</exception>
    public static Mpi Start()
    {
        int? openMpiSize = Number("OMPI_COMM_WORLD_SIZE"), mpichSize = Number("PMI_SIZE");
        string[] names = Environment.GetEnvironmentVariable(LibraryVariable) is { Length: > 0 } chosen ? [chosen]
            : openMpiSize is not null ? OpenMpiNames
            : mpichSize is not null ? MpichNames
            : [.. OpenMpiNames, .. MpichNames];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library)
                && NativeLibrary.TryGetExport(library, "MPI_Init_thread", out _))
            {
                // Under another implementation's launcher every process starts, silently, as a job of its own.
                var mpi = new Mpi(library);
                int launched = openMpiSize ?? mpichSize ?? Number("SLURM_STEP_NUM_TASKS") ?? mpi.Size;
                return mpi.Size == launched
                    ? mpi
                    : throw new InputException(
                        $"The launcher started {launched} ranks, but {name} sees {mpi.Size}: they belong to " +
                        $"different MPI implementations. Use that library's mpiexec, or set {LibraryVariable} to the " +
                        "launcher's library.");
            }
        }

        throw new InputException(
            $"No MPI library was found (tried {string.Join(", ", names)}). Install Open MPI or MPICH (Debian and " +
            $"Ubuntu: openmpi-bin or mpich), or set {LibraryVariable} to the library's path.");
    }

    /// <summary>Gives every rank the bytes of rank 0.</summary>
    public byte[] Broadcast(byte[] bytes)
    {
        var broadcast = (delegate* unmanaged<void*, int, nint, int, nint, int>)Export("MPI_Bcast");
        int length = bytes.Length;
        Check(broadcast(&length, sizeof(int), byteType, 0, world));
        byte[] received = Rank == 0 ? bytes : new byte[length];
        fixed (byte* cells = received)
        {
            Check(broadcast(cells, length, byteType, 0, world));
        }

        return received;
    }

    /// <summary>Gives every rank the equally long vectors of all, in order of rank.</summary>
    public double[] GatherToAll(ReadOnlySpan<double> own)
    {
        var gather = (delegate* unmanaged<void*, int, nint, void*, int, nint, nint, int>)Export("MPI_Allgather");
        double[] all = new double[checked(own.Length * Size)];
        fixed (double* source = own, target = all)
        {
            Check(gather(source, own.Length, doubleType, target, own.Length, doubleType, world));
        }

        return all;
    }

    /// <summary>Gives rank 0 the sum of every rank's vector.</summary>
    public void SumToFirst(ReadOnlySpan<double> own, Span<double> total)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(total.Length, own.Length);
        var reduce = (delegate* unmanaged<void*, void*, int, nint, nint, int, nint, int>)Export("MPI_Reduce");
        fixed (double* source = own, target = total)
        {
            Check(reduce(source, target, own.Length, doubleType, sum, 0, world));
        }
    }

    /// <summary>Leaves the job in good order. Every rank must.</summary>
    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    /// <summary>Ends every rank, this one included.</summary>
    public void Abort(int exitCode) =>
        Check(((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(world, exitCode));

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int value)
            ? value
            : null;

    private static void Check(int status)
    {
        if (status != 0)
        {
            throw new IOException($"An MPI call failed with error code {status}.");
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, name);
}
