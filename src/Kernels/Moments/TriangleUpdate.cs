using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>T += D·S·D + weight·g·gᵀ on upper triangles, with D diagonal: rescaling and merging in one pass.</summary>
internal static class TriangleUpdate
{
    private const int BandRows = 32;

    /// <summary>Updates the target, or overwrites it. The source may be the target. An empty D is I.</summary>
    public static void Run(
        Cpu cpu,
        Matrix target,
        bool overwrite,
        Matrix source,
        ReadOnlySpan<double> d,
        double weight,
        ReadOnlySpan<double> g)
    {
        var bands = new Partition(target.Rows, BandRows);
        var job = new Job(cpu.Simd, target, overwrite, source, d, weight, g, bands);
        cpu.Team.Run(job, bands.Count, (long)target.Rows * target.Rows);
    }

    /// <summary>T += S.</summary>
    public static void Add(Cpu cpu, Matrix target, Matrix source) =>
        Run(cpu, target, overwrite: false, source, d: default, 0, default);

    /// <summary>T = S.</summary>
    public static void Copy(Cpu cpu, Matrix target, Matrix source) =>
        Run(cpu, target, overwrite: true, source, d: default, 0, default);

    private readonly ref struct Job(
        SimdKernels simd,
        Matrix target,
        bool overwrite,
        Matrix source,
        ReadOnlySpan<double> d,
        double weight,
        ReadOnlySpan<double> g,
        Partition bands) : IJob
    {
        private readonly ReadOnlySpan<double> d = d;
        private readonly ReadOnlySpan<double> g = g;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            (int first, int count) = bands[item];
            for (int i = first; i < first + count; i++)
            {
                Span<double> row = target.Row(i)[i..];
                if (!d.IsEmpty)
                {
                    simd.AddProducts(source.Row(i)[i..], d[i..], d[i], overwrite, row);
                }
                else if (overwrite)
                {
                    source.Row(i)[i..].CopyTo(row);
                }
                else
                {
                    simd.AddScaled(source.Row(i)[i..], 1, row);
                }

                if (weight != 0)
                {
                    simd.AddScaled(g[i..], weight * g[i], row);
                }
            }
        }
    }
}
