namespace VarSel.Selectors;

/// <summary>Everything that a model file holds. <see cref="Model"/> documents the members.</summary>
internal sealed class ModelContents(string[] names, int[] indices, double[] means)
{
    public string[] Names => names;

    public int[] Indices => indices;

    public double[] Means => means;

    public AffineMap Map { get; } = new(Array.ConvertAll(indices, index => means[index]), means);

    public required double[] StandardDeviations { get; init; }

    public required double[] RSquared { get; init; }

    public required double[] ResidualStandardDeviations { get; init; }

    public required double VarianceExplained { get; init; }

    public required bool IsStandardized { get; init; }

    public required long Rows { get; init; }
}
