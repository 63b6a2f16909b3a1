using static VarSel.Bench.Trial;

namespace VarSel.Bench;

/// <summary>A named matrix, made when it is first needed.</summary>
internal sealed class Sample(string name, Func<Table?> make)
{
    private readonly WeakReference<Table?> made = new(null);

    public static Sample OesTorch { get; } = new("oes-torch 1332×2048", () =>
        Checkout.PathOf("..", "shared", "data", "oes-torch.csv") is var path && File.Exists(path)
            ? Table.Read(path)
            : null);

    public static Sample Sim1 { get; } = new("Simulated 1", () => Simulation.Sim1().ToTable());

    public static Sample Random(int rows = 2194, int columns = 2046) =>
        new($"random {rows}×{columns}", () => Simulation.Gaussian(Size(rows), Size(columns)).ToTable());

    public static Sample Spectra(int rows = 2194, int columns = 2046) =>
        new($"spectra {rows}×{columns}", () => Simulation.EmissionSpectra(Size(rows), Size(columns)).ToTable());

    /// <summary>Simulated 2 with u = 50, as in the paper's timings.</summary>
    public static Sample Sim2(int rows, int columns) =>
        new($"Simulated 2 {rows}×{columns}", () => Simulation.Sim2(Size(rows), Size(columns), 50).ToTable());

    /// <summary>The matrix; null if it is in a file that this machine lacks.</summary>
    public Table? Load()
    {
        if (!made.TryGetTarget(out Table? table))
        {
            made.SetTarget(table = make());
        }

        return table;
    }

    public override string ToString() => name;
}
