using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

// The kernels that read the caller's data, in any layout and precision.
internal sealed unsafe partial class SimdKernels<T>
{
    /// <summary>The most columns that these kernels convert at a time, on the stack.</summary>
    private const int Strip = 384;

    [MethodImpl(Hot)]
    public override void Survey(MatrixView x, ReadOnlySpan<double> origin, Span<double> sums, Span<double> reach)
    {
        RequireLength(origin.Length, x.Columns);
        RequireLength(sums.Length, x.Columns);
        RequireLength(reach.Length, x.Columns);
        sums.Clear();
        reach.Clear();
        Span<double> scratch = stackalloc double[Strip];
        for (int first = 0; first < x.Columns; first += Strip)
        {
            int count = Math.Min(Strip, x.Columns - first);
            for (int i = 0; i < x.Rows; i++)
            {
                fixed (double* row = x.ReadRow(i, first, scratch[..count]))
                fixed (double* o = &origin[first], s = &sums[first], r = &reach[first])
                {
                    Loop<T>(row, o, s, r, 0, Whole(count));
                    Loop<Lanes64>(row, o, s, r, Whole(count), count);
                }
            }
        }

        [MethodImpl(Inline)]
        static void Loop<V>(double* row, double* origin, double* sums, double* reach, nint j, nint end)
            where V : struct, ILanes<V>
        {
            for (; j < end; j += V.Count)
            {
                V step = V.Load(row + j) - V.Load(origin + j);
                V.Store(V.Load(sums + j) + step, sums + j);
                V.Store(V.MaxMagnitude(V.Load(reach + j), step), reach + j);
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Centre(MatrixView x, Centring centring, int firstColumn, Matrix target)
    {
        RequireLength(target.Rows, x.Rows);
        for (int i = 0; i < x.Rows; i++)
        {
            Span<double> row = target.Row(i);
            CentreRow(x.ReadRow(i, firstColumn, row), centring, firstColumn, row);
        }
    }

    [MethodImpl(Hot)]
    public override void Pack(MatrixView x, Centring centring, int firstColumn, int columns, Panels target)
    {
        RequireLength(target.Depth, x.Rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstColumn + columns, target.Columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(columns, Strip);
        int real = Math.Min(columns, x.Columns - firstColumn);
        double* staged = stackalloc double[Strip];
        new Span<double>(staged + real, columns - real).Clear();
        double* panels = target.Address(firstColumn, Width);
        nint panelStride = target.Stride;
        for (int i = 0; i < x.Rows; i++)
        {
            var row = new Span<double>(staged, real);
            CentreRow(x.ReadRow(i, firstColumn, row), centring, firstColumn, row);
            double* cell = panels + (i * Width);
            for (nint j = 0; j < columns; j += Width, cell += panelStride)
            {
                for (int lane = 0; lane < Width; lane += T.Count)
                {
                    T.Store(T.Load(staged + j + lane), cell + lane);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private static void CentreRow(ReadOnlySpan<double> row, in Centring centring, int firstColumn, Span<double> target)
    {
        if (centring.IsEmpty)
        {
            row.CopyTo(target);
            return;
        }

        fixed (double* x = row, y = target)
        fixed (double* origin = centring.Origin.Slice(firstColumn, row.Length))
        fixed (double* scale = centring.Scale.Slice(firstColumn, row.Length))
        fixed (double* shift = centring.Shift.Slice(firstColumn, row.Length))
        {
            Loop<T>(x, origin, scale, shift, y, 0, Whole(row.Length));
            Loop<Lanes64>(x, origin, scale, shift, y, Whole(row.Length), row.Length);
        }

        [MethodImpl(Inline)]
        static void Loop<V>(double* x, double* origin, double* scale, double* shift, double* y, nint j, nint end)
            where V : struct, ILanes<V>
        {
            for (; j < end; j += V.Count)
            {
                V.Store(V.MultiplyAdd(V.Load(x + j) - V.Load(origin + j), V.Load(scale + j), V.Load(shift + j)), y + j);
            }
        }
    }
}
