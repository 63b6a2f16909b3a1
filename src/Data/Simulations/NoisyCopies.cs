namespace VarSel.Data;

/// <summary>Simulated dataset 1: [w, w1..w5, x, x1..x5, y, y1..y5, z, z1..z5, h1, h2].</summary>
internal sealed class NoisyCopies(SeededRandom random) : IRowModel
{
    public const int Columns = (4 * Group) + 2;

    private const int Group = 6;
    private const double CopyDeviation = 0.1;
    private const double SumDeviation = 0.4;

    public string[] Names { get; } =
    [
        .. "wxyz".SelectMany(source => Enumerable.Range(0, Group).Select(i => i == 0 ? $"{source}" : $"{source}{i}")),
        "h1",
        "h2",
    ];

    public void Draw(Span<double> row)
    {
        for (int source = 0; source < 4 * Group; source += Group)
        {
            row[source] = random.Normal();
            for (int copy = 1; copy < Group; copy++)
            {
                row[source + copy] = row[source] + (CopyDeviation * random.Normal());
            }
        }

        row[^2] = row[0] + row[Group] + (SumDeviation * random.Normal());
        row[^1] = row[2 * Group] + row[3 * Group] + (SumDeviation * random.Normal());
    }
}
