namespace VarSel.Tests;

public sealed class SimulateTests : ToolTest
{
    public static TheoryData<string, Simulation> Kinds => new()
    {
        { "sim1", Simulation.Sim1() },
        { "sim2", Simulation.Sim2() },
        { "sim2 --rows 20 --columns 9 --independent 2 --seed 5", Simulation.Sim2(20, 9, 2, 5) },
        { "random --rows 6000", Simulation.Gaussian(6000) },
        { "oes --rows 3", Simulation.EmissionSpectra(3) },
        { "oes --columns 8", Simulation.EmissionSpectra(columns: 8) },
    };

    [Theory]
    [MemberData(nameof(Kinds), DisableDiscoveryEnumeration = true)]
    public void Writes_the_librarys_simulation(string arguments, Simulation expected)
    {
        Write("expected.npy", expected);

        Assert.Empty(Run($"simulate {arguments} --output ~/x.npy").Text);

        Assert.Equal(File.ReadAllBytes(PathOf("expected.npy")), File.ReadAllBytes(PathOf("x.npy")));
    }

    [Fact]
    public void Writes_csv_to_standard_output()
    {
        Write("expected.csv", Simulation.Sim1(rows: 5));

        Assert.Equal(File.ReadAllText(PathOf("expected.csv")), Run("simulate sim1 --rows 5 --output -").Text);
    }
}
