namespace VarSel.Bench;

/// <summary>The screen's kernels without a selection around them, against dsyrk.</summary>
internal static class ScreenWorkloads
{
    /// <summary>Splitting the rows, rounding them, multiplying them and measuring what was lost.</summary>
    public static Workload Whole(Table table, SelectionOptions options)
    {
        var screen = new Screen(table, options);
        return Workloads.AgainstSyrk(table, options, screen.Compute, screen) with { Operations = null };
    }

    /// <summary>ĤᵀĤ from panels that are already rounded: as many slabs as the rows make.</summary>
    public static Workload Product(Table table, SelectionOptions options)
    {
        var screen = new Screen(table, options);
        screen.Compute();
        return Workloads.AgainstSyrk(table, options, screen.Multiply, screen) with { Operations = null };
    }

    private sealed class Screen : IDisposable
    {
        private const int Rank = Selectors.Routes.SketchRank;

        private readonly NativeBuffer sketchCells = new();
        private readonly NativeBuffer gramCells = new();
        private readonly ScreenErrors errors = new();
        private readonly Table table;
        private readonly Cpu cpu;
        private readonly ScreenProduct product;
        private readonly Matrix zeros;
        private readonly double[] means;
        private readonly double[] ones;

        public Screen(Table table, SelectionOptions options)
        {
            this.table = table;
            cpu = new(SimdKernels.Widest, options.Threads ?? Environment.ProcessorCount);
            product = new(cpu);
            means = TextbookFsca.Centring(table).Origin.ToArray();
            ones = [.. means.Select(_ => 1.0)];

            // A sketch of zeros takes as long to subtract as any other.
            zeros = sketchCells.Matrix(Rank, Math.Max(table.Rows, table.Columns));
            zeros.Clear();
        }

        public void Compute()
        {
            Matrix basis = zeros.SliceColumns(0, table.Rows), coefficients = zeros.SliceColumns(0, table.Columns);
            var centring = new Centring(means, ones, coefficients.Row(0));
            product.Compute(new(table.View, centring), basis, coefficients, ones, gramCells, errors);
        }

        public void Multiply()
        {
            int padded = Partition.RoundUp(table.Columns, ScreenKernels.Granule);
            Partition slabs = product.Slabs(table.Rows);
            for (int slab = 0; slab < slabs.Count; slab++)
            {
                product.Multiply(slabs[slab].Length, gramCells.Matrix(padded, padded), overwrite: slab == 0);
            }
        }

        public void Dispose()
        {
            product.Dispose();
            cpu.Dispose();
            sketchCells.Dispose();
            gramCells.Dispose();
        }
    }
}
