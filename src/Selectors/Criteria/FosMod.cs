namespace VarSel.Selectors;

/// <summary>FOS-MOD (Wei and Billings 2007): |Uᵀr|² / |r|², FSCA's score with every column at unit norm.</summary>
internal sealed class FosMod(Problem problem) : Fsca(problem)
{
    private readonly Workspace<double> weights = new();

    protected override ReadOnlySpan<double> Weights => weights.Span;

    public override void Start()
    {
        Problem.Simd.Multiply(Problem.UnitScales, Problem.UnitScales, weights.Resize(Problem.Variables));
        base.Start();
    }
}
