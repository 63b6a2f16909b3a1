using System.Numerics;
using System.Runtime.CompilerServices;

namespace VarSel.Data;

/// <summary>What one pass learns of a few neighbouring columns, one in each lane. NaN counts for nothing.</summary>
internal struct ColumnTally
{
    /// <summary>Steps this nearly equal are the same: times written as decimals differ by their rounding.</summary>
    private const double StepTolerance = 1e-4;

    private Vector<double> origin, count, sum, squares;
    private Vector<double> low, lowRow, lowCount;
    private Vector<double> high, highRow, highCount;
    private Vector<double> previous, step, stepVotes;

    public static ColumnTally Empty => new()
    {
        origin = new(double.NaN),
        previous = new(double.NaN),
        low = new(double.PositiveInfinity),
        high = new(double.NegativeInfinity),
    };

    /// <summary>Takes in consecutive rows, which lie <paramref name="stride"/> vectors apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Vector<double>> cells, int stride, long firstRow)
    {
        ColumnTally t = this;
        Vector<double> one = Vector<double>.One, row = new(firstRow);
        for (int i = 0; i < cells.Length; i += stride, row += one)
        {
            Vector<double> x = cells[i];
            Vector<long> isPresent = Vector.Equals(x, x);
            t.origin = Vector.ConditionalSelect(Vector.Equals(t.origin, t.origin), t.origin, x);
            Vector<double> offset = Where(isPresent, x - t.origin);
            t.count += Where(isPresent, one);
            t.sum += offset;
            t.squares += offset * offset;

            Vector<long> isLower = Vector.LessThan(x, t.low);
            t.lowCount = Vector.ConditionalSelect(isLower, one, t.lowCount + Where(Vector.Equals(x, t.low), one));
            t.lowRow = Vector.ConditionalSelect(isLower, row, t.lowRow);
            t.low = Vector.ConditionalSelect(isLower, x, t.low);

            Vector<long> isHigher = Vector.GreaterThan(x, t.high);
            t.highCount = Vector.ConditionalSelect(isHigher, one, t.highCount + Where(Vector.Equals(x, t.high), one));
            t.highRow = Vector.ConditionalSelect(isHigher, row, t.highRow);
            t.high = Vector.ConditionalSelect(isHigher, x, t.high);

            // Boyer and Moore's majority vote finds the step that most rows take, if there is one.
            Vector<double> rise = x - t.previous;
            Vector<long> isOpen = Vector.Equals(t.stepVotes, Vector<double>.Zero);
            Vector<long> agrees = Vector.LessThanOrEqual(Vector.Abs(rise - t.step), Vector.Abs(rise) * StepTolerance);
            t.step = Vector.ConditionalSelect(isOpen, rise, t.step);
            t.stepVotes += Vector.ConditionalSelect(agrees | isOpen, one, -one);
            t.previous = x;
        }

        this = t;
    }

    public readonly ColumnFacts Facts(int lane)
    {
        double n = count[lane], mean = sum[lane] / n;
        return new(
            n,
            origin[lane] + mean,
            Math.Max(0, squares[lane] - (sum[lane] * mean)),
            new(low[lane], (long)lowRow[lane], lowCount[lane]),
            new(high[lane], (long)highRow[lane], highCount[lane]),
            step[lane],
            stepVotes[lane]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Where(Vector<long> mask, Vector<double> value) => Vector.AsVectorDouble(mask) & value;
}
