namespace VarSel.Selectors;

/// <summary>
/// What each route would cost for a job, and whether it promises to save anything. These are guesses, and decide only
/// how long a selection takes. Costs are in multiply-adds for each cell of X, which is also the cost of one exact
/// column.
/// </summary>
/// <param name="options">The job.</param>
/// <param name="rows">m.</param>
/// <param name="variables">v.</param>
internal readonly struct Prospects(SelectionOptions options, int rows, int variables)
{
    public const int SketchRank = 16;

    /// <summary>What tightening the sketch's bound costs.</summary>
    public const int Tightening = 40;

    /// <summary>The picks that a sketch can follow.</summary>
    private const int SketchPicks = 12;

    /// <summary>A Gram product that costs less than this is as quick as a route.</summary>
    private const int LeastGramCost = 320;

    /// <summary>How many times smaller than |E|_F² the tight bound is, at best.</summary>
    private const double BestTightening = 30;

    public bool MaySketch => GramCost >= LeastGramCost && (HasTarget || options.Count <= SketchPicks);

    /// <summary>Wide data has no screen, which is as large as G.</summary>
    public bool MayScreen => GramCost >= LeastGramCost && !IsWide && (HasTarget || options.Count <= ScreenPicks);

    /// <summary>The exact columns that cost as much as going on to the next route would.</summary>
    public int SketchColumns => GramCost / (IsWide ? 2 : 6);

    /// <inheritdoc cref="SketchColumns"/>
    public int ScreenColumns => GramCost / 2;

    /// <summary>A screen that has been made is worth keeping for more picks than it was worth making for.</summary>
    public int MostPicks => 2 * ScreenPicks;

    private bool IsWide => GramForm.IsWide(rows, variables);

    private int GramCost => IsWide ? rows : variables / 2;

    /// <summary>Each pick costs a screen an exact column and a product, so past this many it saves little.</summary>
    private int ScreenPicks => GramCost / 12;

    private bool HasTarget => options.EffectiveVarianceTarget is not null;

    /// <summary>
    /// Whether the picks are likely to end while they still gain more than the bound on the remainder.
    /// </summary>
    public bool FavourSketch(Sketch sketch) =>
        GainAtCount(sketch) > sketch.Unexplained / BestTightening
        || sketch.Unexplained < (sketch.Reached == Sketch.Stage.Range ? 4 : 1) * LeftAtTarget(sketch);

    /// <summary>Whether the last pick is likely to gain several times even the loose bound.</summary>
    public bool FavourLooseBound(Sketch sketch) =>
        8 * sketch.Unexplained < Math.Max(GainAtCount(sketch), LeftAtTarget(sketch));

    /// <summary>
    /// Whether the picks are likely to be few. Past the sketch, each gains less than its last component. FOS-MOD's
    /// sketch is of other weights than its target, and says nothing of that.
    /// </summary>
    public bool FavourScreen(Sketch sketch) =>
        options.Count <= ScreenPicks || options is { Method: SelectionMethod.FosMod, Standardize: false }
        || sketch.Unexplained - LeftAtTarget(sketch) < sketch.Strengths[^1] * ScreenPicks;

    private double GainAtCount(Sketch sketch) =>
        options.Count is { } count and <= SketchPicks ? sketch.Strengths[count - 1] : 0;

    private double LeftAtTarget(Sketch sketch) => (1 - ((options.EffectiveVarianceTarget ?? 100) / 100)) * sketch.Total;
}
