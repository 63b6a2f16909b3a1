using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>
/// A pinned matrix that is read in place: the caller's rows, or the upper triangle of a symmetric one.
/// </summary>
internal readonly ref struct TileSource(MatrixView cells, Centring centring, bool isSymmetric = false)
{
    private readonly MatrixView cells = cells;

    public Centring Centring { get; } = centring;

    /// <summary>Whether its rows can be streamed as they lie, without tiles.</summary>
    public bool HasPlainRows => !isSymmetric && !Centring.IsEmpty && cells.ColumnStride == 1;

    public int Rows => cells.Rows;

    public int Columns => cells.Columns;

    /// <summary>Where most of a tile is stored.</summary>
    public MatrixView Window(int row, int rows, int column, int columns) =>
        (isSymmetric && column < row ? cells.Transposed : cells).SliceRows(row, rows).SliceColumns(column, columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(SimdKernels simd, int row, int column, Matrix tile)
    {
        MatrixView window = Window(row, tile.Rows, column, tile.Columns);
        simd.Centre(window, Centring.Slice(column, tile.Columns), 0, tile);
        if (isSymmetric && column < row + tile.Rows && row < column + tile.Columns)
        {
            for (int i = 0; i < tile.Rows; i++)
            {
                // The cells on the other side of the diagonal from the window's.
                int diagonal = Math.Clamp(row + i - column, 0, tile.Columns);
                (int first, int end) = column < row ? (diagonal, tile.Columns) : (0, diagonal);
                MatrixView side = column < row ? cells : cells.Transposed;
                Span<double> part = tile.Row(i)[first..end];
                side.ReadRow(row + i, column + first, part).CopyTo(part);
            }
        }
    }
}

/// <summary>
/// Goes over a rectangle of a source, a band of rows after another, and holds each tile as centred doubles in the
/// cache. That absorbs strides, precision and centring, so the products see none of them.
/// </summary>
internal ref struct TileWalk(
    SimdKernels simd, TileSource source, (int Start, int Length) rows, (int Start, int Length) columns, Matrix room)
{
    /// <summary>The next tile, for the product on this one to ask for.</summary>
    public Lookahead Ahead;

    private readonly TileSource source = source;
    private int nextRow = rows.Start;
    private int nextColumn = columns.Start;

    public int Row { get; private set; }

    public int Column { get; private set; }

    public Matrix Tile { get; private set; }

    private readonly int Height => Math.Min(room.Rows, rows.Start + rows.Length - nextRow);

    private readonly int Width => Math.Min(room.Columns, columns.Start + columns.Length - nextColumn);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (Height <= 0 || Width <= 0)
        {
            return false;
        }

        (Row, Column, Tile) = (nextRow, nextColumn, room.SliceRows(0, Height).SliceColumns(0, Width));
        source.Read(simd, Row, Column, Tile);

        nextColumn += Tile.Columns;
        if (Width == 0)
        {
            (nextRow, nextColumn) = (Row + Tile.Rows, columns.Start);
        }

        Ahead = Height > 0 ? new(source.Window(nextRow, Height, nextColumn, Width)) : default;
        return true;
    }
}
