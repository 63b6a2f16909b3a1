using System.Runtime.InteropServices;

namespace VarSel.Distributed;

/// <summary>
/// A loaded MPI library, and the handles of its binary interface. The functions are the same in all; the handles are
/// addresses in Open MPI and integers in MPICH and its relatives, and a wrong one would crash the job.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    public const string PathVariable = "VARSEL_MPI_LIBRARY";

    /// <summary>MPI_MAX_LIBRARY_VERSION_STRING is at most 8192 in the known libraries.</summary>
    private const int LongestVersion = 1 << 15;

    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] MpichNames = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    /// <summary>How the libraries that share MPICH's interface name themselves.</summary>
    private static readonly string[] MpichFamily = ["MPICH", "MVAPICH", "Intel(R) MPI"];

    private readonly nint library;

    private MpiLibrary(string name, nint library)
    {
        (Name, this.library) = (name, library);
        string version = ReadVersion();
        if (NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out nint world))
        {
            (World, DoubleType, ByteType, Sum) =
                (world, Export("ompi_mpi_double"), Export("ompi_mpi_byte"), Export("ompi_mpi_op_sum"));
        }
        else if (MpichFamily.Any(version.Contains) && !HasStandardInterface())
        {
            (World, DoubleType, ByteType, Sum) = (0x44000000, 0x4c00080b, 0x4c00010d, 0x58000003);
        }
        else
        {
            throw new InputException(
                $"{name} ({Wording.Quote(version.Split('\n')[0])}) has a binary interface that is not known. "
                + $"Set {PathVariable} to the library of Open MPI, or to one with MPICH's own interface.");
        }
    }

    public string Name { get; }

    public nint World { get; }

    public nint DoubleType { get; }

    public nint ByteType { get; }

    public nint Sum { get; }

    /// <summary>Loads the library that the user names, or else the first that is installed.</summary>
    public static MpiLibrary Load()
    {
        // MPICH's own launcher sets MPI_LOCALNRANKS. PMI_SIZE is no sign: Slurm sets it for every MPI.
        string[] names = Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } chosen ? [chosen]
            : Environment.GetEnvironmentVariable("MPI_LOCALNRANKS") is null ? [.. OpenMpiNames, .. MpichNames]
            : [.. MpichNames, .. OpenMpiNames];
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library)
                && NativeLibrary.TryGetExport(library, "MPI_Init_thread", out _))
            {
                return new(name, library);
            }
        }

        throw new InputException(
            $"No MPI library was found (tried {string.Join(", ", names)}). Install Open MPI or MPICH (Debian and "
            + $"Ubuntu: openmpi-bin or mpich), or set {PathVariable} to the library's path.");
    }

    public nint Export(string name) => NativeLibrary.GetExport(library, name);

    /// <summary>This call takes no handle, and may come before MPI is started.</summary>
    private string ReadVersion()
    {
        byte[] text = new byte[LongestVersion];
        fixed (byte* start = text)
        {
            int length;
            return NativeLibrary.TryGetExport(library, "MPI_Get_library_version", out nint function)
                && ((delegate* unmanaged<byte*, int*, int>)function)(start, &length) == 0
                ? Marshal.PtrToStringUTF8((nint)start)!
                : "no version";
        }
    }

    /// <summary>MPICH can also be built for the interface of MPI 5. Other builds give -1 as its version.</summary>
    private bool HasStandardInterface()
    {
        int major = -1, minor;
        return NativeLibrary.TryGetExport(library, "MPI_Abi_get_version", out nint function)
            && (((delegate* unmanaged<int*, int*, int>)function)(&major, &minor) != 0 || major >= 0);
    }
}
