using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace VarSel.Kernels;

// The inner loops of the matrix product, after Goto and van de Geijn (2008): three panels of B stay in the L1 cache
// while the panels of A stream past from L2, and a tile of C stays in twelve registers.
internal sealed unsafe partial class SimdKernels<T>
{
    public override int PanelWidth => Width;

    private static int Width
    {
        [MethodImpl(Inline)]
        get => T.Count > TileRows ? T.Count : TileRows;
    }

    private static int TileColumns
    {
        [MethodImpl(Inline)]
        get => 3 * T.Count;
    }

    [MethodImpl(Hot)]
    public override void MultiplyPanels(in PanelProduct product, int firstRow, int rows, int firstColumn, int columns)
    {
        Matrix c = product.C;
        double* edge = stackalloc double[TileRows * TileColumns];
        for (int j = firstColumn; j < firstColumn + columns; j += TileColumns)
        {
            double* b0 = product.B.Address(j, Width);
            double* b1 = product.B.Address(j + T.Count, Width);
            double* b2 = product.B.Address(j + (2 * T.Count), Width);
            int depth = product.DepthBefore(j + TileColumns);
            int endRow = Math.Min(firstRow + rows, product.RowsBefore(j + TileColumns));
            for (int i = firstRow; i < endRow; i += TileRows)
            {
                double* a = product.A.Address(i, Width);
                if (i + TileRows <= c.Rows && j + TileColumns <= c.Columns)
                {
                    Tile(a, b0, b1, b2, depth, product.Factor, product.Overwrites, c.Address(i, j), (nint)c.Stride);
                    continue;
                }

                Tile(a, b0, b1, b2, depth, product.Factor, overwrite: true, edge, TileColumns);
                AddEdge(edge, product.Overwrites, c, i, j);
            }
        }
    }

    [MethodImpl(Hot)]
    private static void AddEdge(double* tile, bool overwrite, Matrix c, int firstRow, int firstColumn)
    {
        int rows = Math.Min(TileRows, c.Rows - firstRow), columns = Math.Min(TileColumns, c.Columns - firstColumn);
        for (int i = 0; i < rows; i++)
        {
            double* row = c.Address(firstRow + i, firstColumn);
            for (int j = 0; j < columns; j++)
            {
                row[j] = tile[(i * TileColumns) + j] + (overwrite ? 0 : row[j]);
            }
        }
    }

    /// <summary>C += factor·AᵀB on one tile. Every cell sums in the same order, so equal columns give equal bits.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void Tile(
        double* a, double* b0, double* b1, double* b2, int depth, double factor, bool overwrite, double* c, nint stride)
    {
        if (Sse.IsSupported)
        {
            for (double* row = c; row < c + (TileRows * stride); row += stride)
            {
                Sse.Prefetch0(row);
                Sse.Prefetch0(row + TileColumns - 1);
            }
        }

        T c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        T c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        for (nint k = 0, end = (nint)depth * Width; k < end; k += Width)
        {
            T y0 = T.Load(b0 + k), y1 = T.Load(b1 + k), y2 = T.Load(b2 + k);
            T x = T.Broadcast(a[k]);
            c00 = T.MultiplyAdd(x, y0, c00);
            c01 = T.MultiplyAdd(x, y1, c01);
            c02 = T.MultiplyAdd(x, y2, c02);
            x = T.Broadcast(a[k + 1]);
            c10 = T.MultiplyAdd(x, y0, c10);
            c11 = T.MultiplyAdd(x, y1, c11);
            c12 = T.MultiplyAdd(x, y2, c12);
            x = T.Broadcast(a[k + 2]);
            c20 = T.MultiplyAdd(x, y0, c20);
            c21 = T.MultiplyAdd(x, y1, c21);
            c22 = T.MultiplyAdd(x, y2, c22);
            x = T.Broadcast(a[k + 3]);
            c30 = T.MultiplyAdd(x, y0, c30);
            c31 = T.MultiplyAdd(x, y1, c31);
            c32 = T.MultiplyAdd(x, y2, c32);
        }

        StoreRow(c00, c01, c02, &factor, overwrite, c);
        StoreRow(c10, c11, c12, &factor, overwrite, c + stride);
        StoreRow(c20, c21, c22, &factor, overwrite, c + (2 * stride));
        StoreRow(c30, c31, c32, &factor, overwrite, c + (3 * stride));
    }

    // The factor comes by address: the tile needs all sixteen AVX2 registers, and has none to hold it in.
    [MethodImpl(Inline)]
    private static void StoreRow(T s0, T s1, T s2, double* factor, bool overwrite, double* row)
    {
        T f = T.Broadcast(*factor);
        T.Store(T.MultiplyAdd(f, s0, overwrite ? default : T.Load(row)), row);
        T.Store(T.MultiplyAdd(f, s1, overwrite ? default : T.Load(row + T.Count)), row + T.Count);
        T.Store(T.MultiplyAdd(f, s2, overwrite ? default : T.Load(row + (2 * T.Count))), row + (2 * T.Count));
    }
}
