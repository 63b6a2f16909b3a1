namespace VarSel.CApi;

/// <summary><c>varsel_data</c>.</summary>
internal unsafe struct CData : ISized
{
    public long Size;
    public CMatrix* Rows;
    public CMatrix* Covariance;
    public nint Moments;

    public static int FirstSize => 32;

    /// <summary>Checks the data, and gives the names that came with it if it is moments.</summary>
    public static Dataset Read(CData* data, out IReadOnlyList<string>? names)
    {
        CData d = SizedStructs.Read(data);
        Summary? summary = d.Moments == 0 ? null : Handles.Get<Summary>(d.Moments, "data.moments");
        names = summary?.Names;
        switch (d.Rows != null, d.Covariance != null, summary)
        {
            case (true, false, null):
                return CMatrix.View(d.Rows, "data.rows");
            case (false, true, null):
                return Dataset.FromCovariance(CMatrix.View(d.Covariance, "data.covariance"));
            case (false, false, not null):
                return summary.Moments;
            default:
                throw new InputException("Set exactly one of data.rows, data.covariance and data.moments.");
        }
    }
}
