namespace VarSel.Tests;

/// <summary>Options at their extremes, which every route must treat as the Gram product does.</summary>
public class AwkwardJobTests
{
    public static TheoryData<SelectionRoute> Routes => [SelectionRoute.Sketch, SelectionRoute.Screen];

    [Theory]
    [MemberData(nameof(Routes))]
    public void Included_columns_that_explain_nothing_are_refused_by_name(SelectionRoute route)
    {
        double[,] data = Decoys.Make("spectra", 40, 30, seed: 1).Map((x, _, j) => j is 4 or 5 ? 7 : x);
        var options = new SelectionOptions { Include = [3, 4, 5], VarianceTarget = 1, ForcedRoute = new(route) };

        InputException error = Assert.Throws<InputException>(() => Selector.Select(data, options));

        Assert.Contains("included column 4 is constant", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public void Weights_that_undo_the_units_change_no_pick(SelectionRoute route)
    {
        double[,] data = Decoys.Make("spectra", 70, 65, seed: 2);
        double[] units = [.. Enumerable.Range(0, 65).Select(j => Math.Pow(10, (j * 7 % 41) - 20))];
        var plain = new SelectionOptions { Count = 8, ForcedRoute = new(route, SketchRank: 1) };

        Selection selection = Selector.Select(
            data.Map((x, _, j) => x * units[j]), plain with { Weights = [.. units.Select(u => 1 / (u * u))] });

        new Textbook(data).AssertGreedy(selection, plain);
    }

    [Theory]
    [InlineData(SelectionMethod.Fsca, false)]
    [InlineData(SelectionMethod.Fsca, true)]
    [InlineData(SelectionMethod.FosMod, false)]
    public void A_huge_weight_on_a_constant_column_changes_no_pick(SelectionMethod method, bool standardize)
    {
        double[,] data = Decoys.Make("spectra", 70, 65, seed: 3).Map((x, _, j) => j == 0 ? 7 : x);
        var plain = new SelectionOptions
        {
            Count = 8,
            Method = method,
            Standardize = standardize,
            ForcedRoute = new(SelectionRoute.Sketch, SketchRank: 1),
        };

        Selection selection = Selector.Select(data, plain with { Weights = [1e100, .. Enumerable.Repeat(1.0, 64)] });

        new Textbook(data, standardize).AssertGreedy(selection, plain);
    }
}
