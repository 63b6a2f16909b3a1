using System.Globalization;

namespace VarSel.Distributed;

/// <summary>The few MPI calls that VarSel makes, among all the ranks of the job.</summary>
internal sealed unsafe class Mpi
{
    private const int ThreadSerialized = 2;

    private readonly MpiLibrary library;
    private readonly nint world;
    private readonly nint doubleType;
    private readonly nint byteType;
    private readonly nint sum;

    /// <summary>Joins the job that the launcher started.</summary>
    public Mpi(MpiLibrary library)
    {
        this.library = library;
        (world, doubleType, byteType, sum) = (library.World, library.DoubleType, library.ByteType, library.Sum);

        int provided, rank, size;
        var initialize = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        Check(initialize(null, null, ThreadSerialized, &provided));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(world, &size));
        (Rank, Size) = (rank, size);

        // Under another implementation's launcher every process starts, silently, as a job of its own.
        int launched = Number("OMPI_COMM_WORLD_SIZE") ?? Number("PMI_SIZE") ?? Number("SLURM_STEP_NUM_TASKS") ?? size;
        if (size != launched)
        {
            throw new InputException(
                $"The launcher started {launched} ranks, but {library.Name} sees {size}: they belong to different MPI "
                + $"implementations. Use that library's mpiexec, or set {MpiLibrary.PathVariable} to the launcher's "
                + "library.");
        }
    }

    public int Rank { get; }

    public int Size { get; }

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

    /// <summary>A number that the launcher has put in the environment.</summary>
    public static int? Number(string variable) =>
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

    private nint Export(string name) => library.Export(name);
}
