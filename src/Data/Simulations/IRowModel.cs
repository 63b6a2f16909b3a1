namespace VarSel.Data;

/// <summary>A random process that gives one observation after another.</summary>
internal interface IRowModel
{
    string[] Names { get; }

    void Draw(Span<double> row);
}
