using MathNet.Numerics.Providers.LinearAlgebra;

namespace VarSel.Kernels;

/// <summary>A Math.NET linear algebra provider as a source of Gram products. It chooses its own threads.</summary>
internal sealed class MathNetLibrary(ILinearAlgebraProvider provider) : IGramLibrary
{
    public string Description => $"{provider} through Math.NET";

    /// <summary>Math.NET's MKL provider, if the application ships it.</summary>
    public static MathNetLibrary? FindMkl()
    {
        // Math.NET offers the provider only by making it the whole process's, so put back the one that was there.
        ILinearAlgebraProvider before;
        try
        {
            before = LinearAlgebraControl.Provider;
        }
        catch (Exception)
        {
            // MathNetNumericsLAProvider names a provider that cannot be loaded, and each fails in its own way.
            return null;
        }

        if (!LinearAlgebraControl.TryUseNativeMKL())
        {
            return null;
        }

        var mkl = new MathNetLibrary(LinearAlgebraControl.Provider);
        LinearAlgebraControl.Provider = before;
        return mkl;
    }

    public IGramProduct CreateProduct(Cpu cpu) => new Product(provider, cpu);

    /// <summary>
    /// A provider multiplies only whole arrays and has no <c>syrk</c>, so the rows are cut into equal, zero-padded
    /// strips of columns, and each pair of strips in the upper triangle is one product.
    /// </summary>
    private sealed unsafe class Product(ILinearAlgebraProvider provider, Cpu cpu) : IGramProduct
    {
        private const int BlockRows = 1024;
        private const int StripColumns = 384;

        private double[][] strips = [];
        private double[] tile = [];

        public void AddGram(MatrixView rows, Centring centring, Matrix gram, bool overwrite)
        {
            var blocks = Partition.Even(rows.Rows, BlockRows);
            var columns = Partition.Even(rows.Columns, StripColumns);
            int depth = blocks[0].Length, width = columns[0].Length;
            if (strips.Length != columns.Count || strips[0].Length != depth * width || tile.Length != width * width)
            {
                strips = [.. Enumerable.Range(0, columns.Count).Select(_ => new double[depth * width])];
                tile = new double[width * width];
            }

            if (overwrite)
            {
                gram.Clear();
            }

            for (int block = 0; block < blocks.Count; block++)
            {
                Stage(rows.SliceRows(blocks[block].Start, blocks[block].Length), centring, columns);
                for (int i = 0; i < columns.Count; i++)
                {
                    for (int j = i; j < columns.Count; j++)
                    {
                        // Column-major to Math.NET, a strip is its own transpose, and so is the tile.
                        cpu.Team.Cancellation.ThrowIfCancellationRequested();
                        provider.MatrixMultiplyWithUpdate(
                            Transpose.DontTranspose, Transpose.Transpose, 1,
                            strips[j], width, depth, strips[i], width, depth, 0, tile);
                        AddTile(gram, columns[i], columns[j], width);
                    }
                }
            }
        }

        public void Dispose() => strips = [];

        private void Stage(MatrixView block, Centring centring, Partition columns)
        {
            for (int strip = 0; strip < columns.Count; strip++)
            {
                Array.Clear(strips[strip]);
                fixed (double* cells = strips[strip])
                {
                    var target = new Matrix(cells, block.Rows, columns[strip].Length, columns[0].Length);
                    cpu.Simd.Centre(block, centring, columns[strip].Start, target);
                }
            }
        }

        private void AddTile(Matrix gram, (int Start, int Length) rows, (int Start, int Length) columns, int width)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                Span<double> row = gram.Row(rows.Start + i).Slice(columns.Start, columns.Length);
                cpu.Simd.AddScaled(tile.AsSpan(i * width, columns.Length), 1, row);
            }
        }
    }
}
