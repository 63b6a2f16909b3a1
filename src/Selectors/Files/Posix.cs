using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;

namespace VarSel.Selectors;

/// <summary>What .NET does not tell of Unix files: their type and owner, and why a write failed.</summary>
internal static class Posix
{
    private const int Interrupted = 4;
    private const int GetDescriptorFlags = 1;
    private const short Writable = 4;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    /// <summary>Whether an existing path is anything but a plain file.</summary>
    public static bool IsSpecial(string path)
    {
        const int TypeBits = 0xF000, Regular = 0x8000;
        return StatusOf(path) is { } status
            ? (status.Mode & TypeBits) != Regular
            : path.StartsWith("/dev/", StringComparison.Ordinal);
    }

    public static bool HasWriteBit(string path) => !OperatingSystem.IsWindows()
        && (File.GetUnixFileMode(path) & (UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite))
        != 0;

    /// <summary>Gives a file the owner and group of another. False if that is not allowed.</summary>
    public static bool TryCopyOwner(string path, FileStream file) => StatusOf(path) is not { } status
        || ChangeOwner((int)file.SafeFileHandle.DangerousGetHandle(), status.Owner, status.Group) == 0;

    /// <summary>Gives a file the mode of another, unless its file system has no modes.</summary>
    [UnsupportedOSPlatform("windows")]
    public static void TryCopyMode(string path, FileStream file)
    {
        try
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The file stays private, as it was created.
        }
    }

    /// <summary>The path of a folder without symbolic links.</summary>
    public static string RealPath(string folder)
    {
        byte[] resolved = new byte[4096];
        return !OperatingSystem.IsWindows() && Resolve(Terminated(folder), resolved) != 0
            ? Encoding.UTF8.GetString(resolved, 0, Array.IndexOf(resolved, (byte)0))
            : folder;
    }

    /// <summary>Whether a descriptor is open and came from the parent: .NET marks its own to close on exec.</summary>
    public static bool IsInherited(int descriptor) => Control(descriptor, GetDescriptorFlags) == 0;

    /// <summary>Writes what the descriptor takes at once, or waits until it may take more and returns 0.</summary>
    public static int WriteSome(int descriptor, ReadOnlySpan<byte> bytes)
    {
        nint written = Write(descriptor, in bytes[0], bytes.Length);
        int error = Marshal.GetLastPInvokeError();
        if (written < 0 && error == WouldBlock)
        {
            var request = new PollRequest(descriptor, Writable, 0);
            _ = Poll(ref request, 1, Timeout.Infinite);
        }
        else if (written < 0 && error != Interrupted)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }

        return (int)Math.Max(0, written);
    }

    /// <summary>Only Linux has a status whose layout is the same on every processor.</summary>
    private static Status? StatusOf(string path)
    {
        const int WorkingFolder = -100, TypeModeAndOwner = 0x1B;
        try
        {
            return OperatingSystem.IsLinux()
                && GetStatus(WorkingFolder, Terminated(path), 0, TypeModeAndOwner, out Status status) == 0
                ? status
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int GetStatus(int folder, byte[] path, int flags, uint mask, out Status status);

    [DllImport("libc", EntryPoint = "fchown")]
    private static extern int ChangeOwner(int descriptor, uint owner, uint group);

    [DllImport("libc", EntryPoint = "realpath")]
    private static extern nint Resolve(byte[] path, [Out] byte[] resolved);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, in byte bytes, nint count);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private readonly record struct PollRequest(int Descriptor, short Events, short Happened);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly struct Status
    {
        [FieldOffset(20)]
        public readonly uint Owner;

        [FieldOffset(24)]
        public readonly uint Group;

        [FieldOffset(28)]
        public readonly ushort Mode;
    }
}
