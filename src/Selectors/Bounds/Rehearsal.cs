namespace VarSel.Selectors;

/// <summary>
/// The selection run on the screen alone, to guess the picks and note which columns the real one will have to compute.
/// They are then fetched in one pass over the rows, not one for each step. A wrong guess costs only more passes.
/// </summary>
internal sealed class Rehearsal
{
    private readonly Factor factor;
    private readonly NotingNumerators numerators;

    public Rehearsal(Factor ownFactor, Fsca criterion, SelectionOptions options)
    {
        factor = ownFactor;
        criterion.Numerators = numerators = new(factor);
        Greedy = new(factor, criterion, options);
    }

    public Greedy Greedy { get; }

    public ScreenBounds Bounds => numerators.Bounds;

    /// <summary>Guesses the picks, and lists them and their close rivals; null if there are more than the limit.</summary>
    public Workspace<int>? Run(ReadOnlySpan<int> included, int? count, double? target, int limit)
    {
        numerators.Limit = limit;
        Greedy.Restart(included);
        Greedy.Criterion.Start();
        Greedy.Grow(Math.Min(count ?? limit, limit), target, null);
        bool isCutShort = Greedy.Picks.Length >= limit && Greedy.ReasonToStop(count, target) is null;
        return !Greedy.Search.IsStuck && !isCutShort && numerators.TryNote(Greedy.Picks) ? numerators.Noted : null;
    }

    /// <summary>Takes the screen's word for any numerator that it is asked to compute, and notes the column.</summary>
    private sealed class NotingNumerators(Factor factor) : Numerators(factor)
    {
        private readonly Workspace<bool> isNoted = new();

        public ScreenBounds Bounds { get; } = new(factor);

        public Workspace<int> Noted { get; } = new();

        public int Limit { get; set; }

        public override void Start(ReadOnlySpan<double> columnWeights)
        {
            base.Start(columnWeights);
            Bounds.Recursion.Start(columnWeights);
            isNoted.Fill(columnWeights.Length, false);
            Noted.Reserve(columnWeights.Length);
        }

        public override void Bound(ReadOnlySpan<int> columns, Span<Interval> bounds) => Bounds.Bound(columns, bounds);

        public override int Compute(ReadOnlySpan<int> columns, int rank, Span<double> values)
        {
            if (!TryNote(columns))
            {
                return 0;
            }

            foreach (int column in rank == Factor.Rank ? columns : [])
            {
                values[column] = Bounds.Recursion[column];
            }

            return rank == Factor.Rank ? columns.Length : base.Compute(columns, rank, values);
        }

        public bool TryNote(ReadOnlySpan<int> columns)
        {
            foreach (int column in columns)
            {
                if (!isNoted[column])
                {
                    isNoted[column] = true;
                    Noted.Add(column);
                }
            }

            return Noted.Length <= Limit;
        }
    }
}
