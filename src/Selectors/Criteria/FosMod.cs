namespace VarSel.Selectors;

/// <summary>FOS-MOD (Wei and Billings 2007): |Uᵀr|² / |r|², which is FSCA's score with every column at unit norm.</summary>
internal sealed class FosMod(Problem problem) : Fsca(problem)
{
    private readonly Workspace<double> weights = new();

    public override void Start()
    {
        Problem.Simd.Multiply(Problem.UnitScales, Problem.UnitScales, weights.Resize(Problem.Variables));
        Numerators.Start(weights.Span);
    }
}
