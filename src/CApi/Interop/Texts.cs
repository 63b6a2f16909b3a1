using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;

namespace VarSel.CApi;

/// <summary>Strings on their way in and out.</summary>
internal static unsafe class Texts
{
    private static readonly ConcurrentDictionary<string, nint> Constants = new();

    public static byte* Empty => (byte*)Unsafe.AsPointer(in MemoryMarshal.GetReference("\0"u8));

    /// <summary>A copy that lasts for ever. There must be few such texts.</summary>
    public static byte* Constant(string text) => (byte*)Constants.GetOrAdd(text, Marshal.StringToCoTaskMemUTF8);

    /// <summary>A value as the command's JSON spells it.</summary>
    public static byte* Name<T>(T value)
        where T : struct, Enum => Constant(JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()));

    public static string Read(byte* text, [CallerArgumentExpression(nameof(text))] string name = "")
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(Pointers.NotNull(text, name));
        return Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : throw new InputException($"{name} is not UTF-8.");
    }
}
