namespace VarSel.Gpu;

/// <summary>A Boolean argument of a kernel. ILGPU passes only blittable types, and <c>bool</c> is not one.</summary>
internal readonly struct Flag(int value)
{
    private readonly int value = value;

    public static implicit operator Flag(bool isSet) => new(isSet ? 1 : 0);

    public static implicit operator bool(Flag flag) => flag.value != 0;
}
