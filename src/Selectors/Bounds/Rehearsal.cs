namespace VarSel.Selectors;

/// <summary>
/// The selection run on a cheap stand-in for G, to guess the picks and note which columns the real one will have to
/// compute. They are then fetched in one pass over the rows, not one for each step. A wrong guess costs only passes.
/// </summary>
internal sealed class Rehearsal
{
    private readonly Fsca criterion;
    private readonly SelectionOptions options;
    private readonly NotingNumerators numerators;
    private readonly Greedy greedy;

    public Rehearsal(Factor factor, Fsca criterion, SelectionOptions options)
    {
        this.criterion = criterion;
        this.options = options;
        criterion.Numerators = numerators = new(factor);
        greedy = new(factor, criterion, options);
    }

    /// <summary>Whether the latest run came to the end of the selection.</summary>
    public bool IsComplete { get; private set; }

    public ReadOnlySpan<int> Picks => greedy.Picks;

    /// <summary>The guessed picks and their close rivals.</summary>
    public ReadOnlySpan<int> Columns => numerators.Noted.Span;

    /// <summary>Runs until the selection ends, or would need more than the limits.</summary>
    /// <param name="bounds">The route's numerators, on this rehearsal's factor.</param>
    /// <param name="prices">What each score is divided by, if anything.</param>
    /// <param name="included">The first picks.</param>
    /// <param name="limit">The most columns to note.</param>
    /// <param name="mostPicks">The most picks to make.</param>
    public void Run(ColumnNumerators bounds, double[]? prices, ReadOnlySpan<int> included, int limit, int mostPicks)
    {
        (numerators.Route, numerators.Limit, criterion.Prices) = (bounds, limit, prices);
        greedy.Restart(included);
        criterion.Start();
        greedy.Grow(Math.Min(options.Count ?? mostPicks, mostPicks), options.EffectiveVarianceTarget, null);
        bool isCutShort = Picks.Length >= mostPicks && Picks.Length != options.Count;
        IsComplete = numerators.TryNote(Picks) && !greedy.Search.IsStuck && !isCutShort;
    }

    /// <summary>
    /// Takes the route's estimate for any numerator that it is asked to compute, and notes the column.
    /// </summary>
    private sealed class NotingNumerators(Factor factor) : Numerators(factor)
    {
        private readonly Workspace<bool> isNoted = new();

        public ColumnNumerators Route { get; set; } = null!;

        public Workspace<int> Noted { get; } = new();

        public int Limit { get; set; }

        public override void Start(ReadOnlySpan<double> columnWeights)
        {
            base.Start(columnWeights);
            Route.Start(columnWeights);
            isNoted.Fill(columnWeights.Length, false);
            Noted.Reserve(columnWeights.Length);
        }

        public override void Bound(ReadOnlySpan<int> columns, Span<Interval> bounds) => Route.Bound(columns, bounds);

        public override int Compute(ReadOnlySpan<int> columns, int rank, Span<double> values)
        {
            columns = Route.NextBatch(columns, rank);
            if (!TryNote(columns))
            {
                return 0;
            }

            foreach (int column in rank == Factor.Rank ? columns : [])
            {
                values[column] = Route.Estimate(column);
            }

            return rank == Factor.Rank ? columns.Length : base.Compute(columns, rank, values);
        }

        /// <summary>Notes all of some columns, or none.</summary>
        public bool TryNote(ReadOnlySpan<int> columns)
        {
            int before = Noted.Length;
            foreach (int column in columns)
            {
                if (!isNoted[column])
                {
                    isNoted[column] = true;
                    Noted.Add(column);
                }
            }

            bool fits = Noted.Length <= Limit;
            Noted.Resize(fits ? Noted.Length : before);
            return fits;
        }
    }
}
