namespace VarSel.Data;

/// <summary>Where in a file the rows of a source lie, exactly as they would be read.</summary>
/// <param name="File">The open file, which the source owns.</param>
/// <param name="Offset">The position of the first cell.</param>
/// <param name="Matrix">The type, shape and order of the cells.</param>
internal sealed record StoredCells(FileStream File, long Offset, StoredMatrix Matrix);
