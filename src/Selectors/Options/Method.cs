namespace VarSel.Selectors;

/// <summary>Everything that the engine knows about a method. A method that is not in the table does not run.</summary>
/// <param name="Id">The public name.</param>
/// <param name="Name">The name in the literature, on the command line and in JSON.</param>
/// <param name="NewCriterion">Makes the criterion of its greedy steps.</param>
internal sealed record Method(
    SelectionMethod Id, string Name, Func<Factor, AnalysedData, SelectionOptions, Criterion> NewCriterion)
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new(SelectionMethod.Fsca, "fsca", (factor, _, _) => new Fsca(factor))
        {
            SkipsGram = true,
            WeighsCosts = true,
        },
        new(SelectionMethod.LazyFsca, "lazy-fsca", (factor, _, _) => new Fsca(factor))
        {
            IsLazy = true,
            SkipsGram = true,
            WeighsCosts = true,
        },
        new(SelectionMethod.FosMod, "fos-mod", (factor, _, _) => new FosMod(factor)) { SkipsGram = true },
        new(SelectionMethod.Pfs, "pfs", (factor, data, _) => new Pfs(factor, data.Lanczos)) { AllowsLazy = false },
        new(SelectionMethod.Itfs, "itfs", (factor, data, _) => new Itfs(factor, () => data.Ridge)) { Inverts = true },
        new(SelectionMethod.FsfpFsca, "fsfp-fsca", (factor, _, _) => new Fsfp(factor)),
        new(SelectionMethod.Ufs, "ufs", (factor, _, options) => new Ufs(factor, options.MaxRSquared)),
        new(SelectionMethod.Optimal, "optimal", (factor, _, _) => new Fsca(factor))
        {
            AllowsLazy = false,
            IsExhaustive = true,
            WeighsCosts = true,
        },
    ];

    /// <summary>Whether it always takes the lazy search.</summary>
    public bool IsLazy { get; private init; }

    /// <summary>Whether its old scores say enough about later ones for the lazy search.</summary>
    public bool AllowsLazy { get; private init; } = true;

    /// <summary>Whether its greedy picks are only the start of branch and bound.</summary>
    public bool IsExhaustive { get; private init; }

    /// <summary>Whether, given rows, it can do with a few columns of the Gram product.</summary>
    public bool SkipsGram { get; private init; }

    /// <summary>Whether it inverts the correlation matrix, which takes memory.</summary>
    public bool Inverts { get; private init; }

    /// <summary>Whether it also runs by gain per cost when there is a budget.</summary>
    public bool WeighsCosts { get; private init; }

    public static Method? Find(SelectionMethod id) => All.FirstOrDefault(method => method.Id == id);

    public static Method Of(SelectionMethod id) => Find(id) ?? throw new InputException($"{id} is not a method.");
}
