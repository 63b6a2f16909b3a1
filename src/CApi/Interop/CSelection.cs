namespace VarSel.CApi;

/// <summary><c>varsel_selection</c>.</summary>
internal unsafe struct CSelection : ISized
{
    public long Size;
    public long Capacity;
    public long* Indices;
    public double* VarianceExplained;
    public long Count;
    public byte* StopReason;
    public long ScoresEvaluated;
    public long IsProvenOptimal;
    public long HasConverged;
    public byte* Route;
    public long ExactColumns;
    public double Cost;
    public double VarianceUncertainty;
    public byte* Note;

    public static int FirstSize => 112;

    private readonly Span<long> IndexRoom => Pointers.Span(Indices, Capacity, "selection.indices");

    private readonly Span<double> CurveRoom =>
        Pointers.Span(VarianceExplained, Capacity, "selection.variance_explained");

    /// <summary>Checks the arrays before the work is done.</summary>
    public readonly void RequireRoom()
    {
        if (IndexRoom.IsEmpty || CurveRoom.IsEmpty)
        {
            throw new InputException("selection.capacity is 0. Set it to the length of the selection's two arrays.");
        }
    }

    public void Fill(Selection selection, string? note)
    {
        int count = selection.Indices.Count;
        if (count > Capacity)
        {
            throw new InputException($"There are {count} picks, but selection.capacity is {Capacity}.");
        }

        for (int t = 0; t < count; t++)
        {
            IndexRoom[t] = selection.Indices[t];
            CurveRoom[t] = selection.VarianceExplained[t];
        }

        Count = count;
        StopReason = Texts.Name(selection.StopReason);
        ScoresEvaluated = selection.ScoresEvaluated;
        IsProvenOptimal = selection.IsProvenOptimal ? 1 : 0;
        HasConverged = selection.HasConverged ? 1 : 0;
        Route = Texts.Name(selection.Route);
        ExactColumns = selection.ExactColumns;
        Cost = selection.Cost ?? 0;
        VarianceUncertainty = selection.VarianceUncertainty;
        Note = Texts.Constant(note ?? "");
    }
}
