namespace VarSel.Selectors;

/// <summary>One selection of a <see cref="BackendCheck"/>, with its data.</summary>
internal sealed record CheckJob(
    string Name, int Rows, int Variables, Func<SelectionOptions, CancellationToken, Selection> Select)
{
    private const int Picks = 20;
    private const int Factors = 12;
    private const int StreamBlocks = 8;

    /// <summary>Between them, these take every way in which rows reach a back end.</summary>
    public static CheckJob[] All(int size)
    {
        double[,] tall = Generate(2 * size, size, cell => cell), wide = Generate(size / 2, 4 * size, cell => cell);
        double[,] small = Generate(size, size / 2, cell => cell);
        float[,] singles = Generate(2 * size, size, cell => (float)cell);
        return
        [
            new("tall", 2 * size, size, (options, token) => Selector.Select(tall, options, null, token)),
            new("wide", size / 2, 4 * size, (options, token) => Selector.Select(wide, options, null, token)),
            new("stream", 2 * size, size, (options, token) => Stream(new(singles), options, token)),
            new("itfs", size, size / 2, (options, token) =>
                Selector.Select(small, options with { Method = SelectionMethod.Itfs }, null, token)),
        ];
    }

    public Selection Run(ComputeOptions options, CancellationToken cancellation) =>
        Select(new() { Count = Picks, Backend = options.Backend, Threads = options.Threads }, cancellation);

    /// <summary>The back end sums the blocks, and the CPU selects from the moments.</summary>
    private static Selection Stream(MatrixView rows, SelectionOptions options, CancellationToken cancellation)
    {
        using var moments = new Moments(rows.Columns, new() { Backend = options.Backend, Threads = options.Threads });
        var blocks = Partition.Even(rows.Rows, rows.Rows / StreamBlocks);
        for (int block = 0; block < blocks.Count; block++)
        {
            moments.AddOrDispose(rows.SliceRows(blocks[block].Start, blocks[block].Length), cancellation);
        }

        return Selector.Select(moments, options with { Backend = Backend.Simd }, null, cancellation);
    }

    /// <summary>Each column is an offset, a mixture of two of a few factors, and noise.</summary>
    private static T[,] Generate<T>(int rows, int columns, Func<double, T> convert)
    {
        var random = new Random(1);
        double[] mixtures = [.. Enumerable.Range(0, columns).Select(_ => random.NextDouble())];
        double[] factors = new double[Factors + 1];
        var cells = new T[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int f = 0; f < factors.Length; f++)
            {
                factors[f] = random.NextDouble();
            }

            for (int j = 0; j < columns; j++)
            {
                double signal = double.Lerp(factors[j % Factors], factors[j % (Factors + 1)], mixtures[j]);
                cells[i, j] = convert(10 + signal + (0.1 * random.NextDouble()));
            }
        }

        return cells;
    }
}
