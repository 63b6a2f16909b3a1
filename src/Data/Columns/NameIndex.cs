namespace VarSel.Data;

/// <summary>Finds columns by name, or by the axis value in their name.</summary>
internal sealed class NameIndex(IReadOnlyList<string> names)
{
    public IReadOnlyList<string> Names => names;

    private ILookup<string, int> ByName => field ??= Enumerable.Range(0, names.Count).ToLookup(i => names[i]);

    private double[] Values => field ??=
        AxisNames.Parse(names) ?? [.. names.Select(name => AxisNames.Value(name) ?? double.NaN)];

    private ILookup<double, int> ByValue => field ??= Enumerable.Range(0, names.Count).ToLookup(i => Values[i]);

    public static string Unnamed(int column) => $"v{column + 1}";

    public static string[] AllUnnamed(int count)
    {
        string[] names = new string[count];
        for (int column = 0; column < count; column++)
        {
            names[column] = Unnamed(column);
        }

        return names;
    }

    public IReadOnlyList<int> Named(string name) => [.. ByName[name]];

    /// <summary>The columns of that name or, failing that, of that value: a spreadsheet saves 428.0 as 428.</summary>
    public IReadOnlyList<int> Matching(string name) =>
        ByName.Contains(name) || AxisNames.Position(name) is not { } value ? Named(name) : [.. ByValue[value]];

    public IReadOnlyList<int> Between(double low, double high) =>
        [.. Enumerable.Range(0, names.Count).Where(column => Values[column] >= low && Values[column] <= high)];

    /// <summary>The name that a mistyped one probably meant.</summary>
    public string? Nearest(string name)
    {
        if (AxisNames.Position(name) is { } value && Values.Any(double.IsFinite))
        {
            return names[Between(double.MinValue, double.MaxValue).MinBy(column => Math.Abs(Values[column] - value))];
        }

        return names.FirstOrDefault(other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
