namespace VarSel.Tests;

public sealed class CompareTests : ToolTest
{
    [Fact]
    public void Reports_every_method_the_best_subset_and_the_optimum()
    {
        Table table = Write("x.csv", Simulation.Sim2(rows: 100, columns: 10, independent: 6));

        JsonElement json = Run("compare ~/x.csv -k 4 --refine --optimum --time-limit 100 --json").Json;

        var expected = Comparison.Run(table.View, new() { Count = 4, Refine = true, Method = SelectionMethod.Optimal });
        Assert.All(expected.Methods, (method, i) =>
        {
            JsonElement line = json.At($"methods.{i}");
            Assert.Equal(method.Selection.Method.ToName(), line.Text("method"));
            AssertSelects(method.Selection, line);
            AssertSelects(method.Refined!, line.At("refinement"));
            Assert.Equal(method.RelativePerformance, line.Number("relativePerformance"));
            Assert.Equal(line.Picks().Intersect(expected.Optimum!.Indices).Count(), line.Number("picksInCommon"));
        });
        AssertSelects(expected.Best, json.At("best"));
        AssertSelects(expected.Optimum!, json.At("optimum"));
        Assert.Equal(expected.Guarantees.Bound!.Value, json.Number("guarantees.bound"), 1e-7);
    }

    [Fact]
    public void Says_what_it_leaves_out_for_many_variables_unless_asked()
    {
        Write("x.npy", Simulation.Gaussian(rows: 70, columns: 301));

        string quick = Run("compare ~/x.npy -k 3").Text;
        JsonElement complete = Run("compare ~/x.npy -k 3 --complete --json").Json;

        Assert.Contains(">50", quick);
        Assert.Contains("AUC and r", quick);
        Assert.Contains("--optimum", quick);
        Assert.InRange(complete.Number("methods.6.auc"), 0.8, 1);
    }

    [Fact]
    public void Evaluate_measures_and_models_the_subset_that_is_named()
    {
        Table table = Write("x.csv", Simulation.Sim2(rows: 100, columns: 10, independent: 6));
        string subset = $"{table.Names[7]},{table.Names[1]}..{table.Names[2]}";

        string evaluate = $"evaluate ~/x.csv --subset {subset} --optimum";
        JsonElement json = Run($"{evaluate} --standardize --model ~/m.json --json").Json;

        var options = new SelectionOptions { Standardize = true, Count = 3, Method = SelectionMethod.Optimal };
        SubsetMetrics expected = Metrics.Evaluate(table.View, [7, 1, 2], options);
        Selection optimum = Selector.Select(table.View, options);
        Assert.Equal([7, 1, 2], json.Picks());
        AssertClose(expected.VarianceExplained, json.Curve());
        AssertClose(
            [expected.FramePotential, expected.MutualInformation], json.Numbers("framePotential", "mutualInformation"));
        AssertSelects(optimum, json.At("optimum"));
        Assert.Equal(optimum.Indices.Intersect([7, 1, 2]).Count(), json.Number("picksInCommon"));
        Assert.Equal([7, 1, 2], Model.Load(PathOf("m.json")).Indices);
        Assert.Contains("Optimum (proven)", Run(evaluate).Text);
    }
}
