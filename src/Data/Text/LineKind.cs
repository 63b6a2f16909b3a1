namespace VarSel.Data;

/// <summary>What a line below the header is.</summary>
internal enum LineKind
{
    /// <summary>A row of the table, though perhaps a damaged one.</summary>
    Row,
    Blank,
    Comment,

    /// <summary>The header again, as in files that were joined.</summary>
    Header,

    /// <summary>Words or totals, which may only be a footer.</summary>
    Prose,
}
