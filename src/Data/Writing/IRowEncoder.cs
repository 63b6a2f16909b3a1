namespace VarSel.Data;

/// <summary>Puts rows on a stream in one file format.</summary>
internal interface IRowEncoder
{
    void Write(ReadOnlySpan<double> rows);

    void Finish();
}
