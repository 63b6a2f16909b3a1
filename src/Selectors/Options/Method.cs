namespace VarSel.Selectors;

/// <summary>Everything that the engine knows about a method. A method that is not in the table does not run.</summary>
/// <param name="Id">The public name.</param>
/// <param name="Name">The name in the literature, on the command line and in JSON.</param>
/// <param name="NewCriterion">Makes the criterion of its greedy steps.</param>
internal sealed record Method(
    SelectionMethod Id, string Name, Func<AnalysedData, SelectionOptions, Criterion> NewCriterion)
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new(SelectionMethod.Fsca, "fsca", (data, _) => new Fsca(data.Factor)) { SkipsGram = true },
        new(SelectionMethod.LazyFsca, "lazy-fsca", (data, _) => new Fsca(data.Factor))
        {
            IsLazy = true,
            SkipsGram = true,
        },
        new(SelectionMethod.FosMod, "fos-mod", (data, _) => new FosMod(data.Factor)) { SkipsGram = true },
        new(SelectionMethod.Pfs, "pfs", (data, _) => new Pfs(data.Factor, data.Lanczos)) { AllowsLazy = false },
        new(SelectionMethod.Itfs, "itfs", (data, _) => new Itfs(data.Factor, () => data.Ridge)) { Inverts = true },
        new(SelectionMethod.FsfpFsca, "fsfp-fsca", (data, _) => new Fsfp(data.Factor)),
        new(SelectionMethod.Ufs, "ufs", (data, options) => new Ufs(data.Factor, options.MaxRSquared)),
        new(SelectionMethod.Optimal, "optimal", (data, _) => new Fsca(data.Factor))
        {
            AllowsLazy = false,
            IsExhaustive = true,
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

    public static Method? Find(SelectionMethod id) => All.FirstOrDefault(method => method.Id == id);

    public static Method Of(SelectionMethod id) => Find(id) ?? throw new InputException($"{id} is not a method.");
}
