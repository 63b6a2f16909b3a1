using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>
/// The sparse matrix A for which column i of X·A is the mean of band i's variables. Like a column of X, it is scaled by
/// a power of two. A band is kept as runs of adjacent variables, and on a spectrum it is one run.
/// </summary>
internal sealed class Bands(SimdKernels simd, int[][] members)
{
    private readonly (int First, int Length)[][] runs = Array.ConvertAll(members, Runs);
    private readonly double[][] coefficients = Array.ConvertAll(members, band => new double[band.Length]);

    /// <summary>The number of bands, and of variables.</summary>
    public int Count => members.Length;

    /// <summary>The mean number of variables in a band.</summary>
    public int MeanSize { get; } = (int)members.Average(band => band.Length);

    /// <summary>A band's variables, in ascending order.</summary>
    public int[] Members(int band) => members[band];

    /// <summary>A band's coefficients, one for each of its variables.</summary>
    public ReadOnlySpan<double> Coefficients(int band) => coefficients[band];

    /// <summary>Suits A to the variables' scales, and writes the means of the bands and the variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Describe(ColumnMeans variables, ColumnMeans all)
    {
        all.Reset(2 * Count);
        (all.Rows, all.Weight) = (variables.Rows, variables.Weight);
        variables.Origin.CopyTo(all.Origin[Count..]);
        variables.Offset.CopyTo(all.Offset[Count..]);
        variables.Scale.CopyTo(all.Scale[Count..]);
        for (int band = 0; band < Count; band++)
        {
            int[] inside = members[band];
            foreach (int j in inside)
            {
                all.Origin[band] += variables.Origin[j] / inside.Length;
                all.Offset[band] += variables.Offset[j] / inside.Length;
                all.Scale[band] = Math.Min(all.Scale[band], variables.Scale[j]);
            }

            for (int i = 0; i < inside.Length; i++)
            {
                coefficients[band][i] = all.Scale[band] / variables.Scale[inside[i]] / inside.Length;
            }
        }
    }

    /// <summary>
    /// Makes a band constant if its variables cancel, as shares of a whole do, so that only rounding is left of it.
    /// </summary>
    /// <param name="band">The band.</param>
    /// <param name="squares">Its sum of squares.</param>
    /// <param name="norms">The variables' norms.</param>
    /// <param name="inputError">The relative error that G came with.</param>
    public bool TrySilence(int band, double squares, ReadOnlySpan<double> norms, double inputError)
    {
        double uncancelled = Read(band, norms);
        if (squares > (Rounding.Dependent + inputError) * uncancelled * uncancelled)
        {
            return false;
        }

        Array.Clear(coefficients[band]);
        return true;
    }

    /// <summary>Entry <paramref name="band"/> of Aᵀx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Read(int band, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<double> a = coefficients[band];
        double sum = 0;
        foreach ((int first, int length) in runs[band])
        {
            sum += simd.Dot(a[..length], x.Slice(first, length));
            a = a[length..];
        }

        return sum;
    }

    /// <summary>Fills the first half of a vector with Aᵀ times its second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Complete(Span<double> values)
    {
        for (int band = 0; band < Count; band++)
        {
            values[band] = Read(band, values[Count..]);
        }
    }

    /// <summary>y += A·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(ReadOnlySpan<double> x, Span<double> y)
    {
        for (int band = 0; band < Count; band++)
        {
            for (int i = 0; x[band] != 0 && i < members[band].Length; i++)
            {
                y[members[band][i]] += coefficients[band][i] * x[band];
            }
        }
    }

    /// <summary>Writes row <paramref name="band"/> of AᵀM, for an M with a row for each variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(int band, Matrix m, Span<double> y)
    {
        ReadOnlySpan<double> a = coefficients[band];
        y.Clear();
        foreach ((int first, int length) in runs[band])
        {
            simd.AddRows(m.SliceRows(first, length), a[..length], 1, y);
            a = a[length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int First, int Length)[] Runs(int[] band)
    {
        var found = new List<(int, int)>();
        for (int start = 0, end = 1; end <= band.Length; end++)
        {
            if (end == band.Length || band[end] != band[end - 1] + 1)
            {
                found.Add((band[start], end - start));
                start = end;
            }
        }

        return [.. found];
    }
}
