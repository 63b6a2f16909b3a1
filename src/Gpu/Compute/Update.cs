namespace VarSel.Gpu;

/// <summary>What a product does to its target.</summary>
internal readonly struct Update(double factor, Flag keeps)
{
    /// <summary>The target is not read, so it may hold anything, even NaN.</summary>
    public static Update Overwrite => new(1, false);

    public static Update Add => new(1, true);

    public static Update Subtract => new(-1, true);

    /// <summary>The update for the later parts of a product that is made in parts.</summary>
    public Update Continued => new(factor, true);

    /// <summary>The update by a multiple of the product.</summary>
    public Update Times(double multiple) => new(factor * multiple, keeps);

    public void Apply(ref double cell, double value) => cell = keeps ? cell + (factor * value) : factor * value;
}
