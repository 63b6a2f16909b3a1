using VarSel.Kernels;

namespace VarSel.Tests;

/// <summary>Moments that are cancelled, or used by several threads at once.</summary>
public sealed class SharedMomentsTests
{
    private const int Variables = 24;
    private const int BlockRows = 16;
    private const int Blocks = 200;

    private static readonly double[,] Data = Samples.Gaussian(Blocks * BlockRows, Variables, 1);
    private static readonly SelectionOptions Options = new() { Count = 4 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_selection_beside_a_thread_that_adds_is_that_of_some_whole_number_of_blocks(bool takesSnapshot)
    {
        using Moments alone = new(Variables), shared = new(Variables);
        HashSet<double> possible = [];
        for (int block = 0; block < Blocks; block++)
        {
            alone.Add(Block(block));
            possible.Add(Explained(alone));
        }

        shared.Add(Block(0));
        Task adding = OnThread(() =>
        {
            for (int block = 1; block < Blocks; block++, Thread.Yield())
            {
                shared.Add(Block(block));
            }
        });
        do
        {
            using Moments? snapshot = takesSnapshot ? shared.Snapshot() : null;
            Assert.Contains(Explained(snapshot ?? shared), possible);
        }
        while (!adding.IsCompleted);

        await adding;
        Assert.Equal(Explained(alone), Explained(shared));
    }

    [Fact]
    public async Task Threads_that_add_at_once_lose_no_row()
    {
        using var shared = new Moments(Variables);

        await Task.WhenAll(Enumerable.Range(0, 4).Select(first => OnThread(() =>
        {
            for (int block = first; block < Blocks; block += 4)
            {
                shared.Add(Block(block));
            }
        })));

        Assert.Equal(Blocks * BlockRows, shared.Rows);
        Assert.Equal(Explained(Data), Explained(shared), 1e-10);
    }

    [Fact]
    public async Task Two_moments_can_merge_each_other_at_once()
    {
        using Moments a = new(Variables), b = new(Variables);

        await Task.WhenAll(OnThread(() => MergeOften(a, b)), OnThread(() => MergeOften(b, a)))
            .WaitAsync(TimeSpan.FromMinutes(2));

        Assert.Equal(0, a.Rows + b.Rows);

        static void MergeOften(Moments target, Moments source)
        {
            for (int i = 0; i < 5000; i++)
            {
                target.Merge(source);
            }
        }
    }

    [Fact]
    public void Taking_turns_allocates_nothing()
    {
        using var moments = new Moments(Variables, new() { Threads = 1 });
        using var idle = new CancellationTokenSource();

        Assert.Equal(0, Allocation.Of(Turns));

        void Turns()
        {
            moments.Add(Block(0), idle.Token);
            moments.Add(Block(1), idle.Token);
            using MomentsLease lease = moments.Read(idle.Token);
            _ = moments.Gram;
        }
    }

    [Fact]
    public async Task Disposing_beside_threads_that_add_and_select_ends_them_with_an_exception()
    {
        for (int round = 0; round < 20; round++)
        {
            var moments = new Moments(Variables);
            moments.Add(Block(0));
            Task[] users =
            [
                OnThread(() => ForEver(() => moments.Add(new MatrixView(Data)))),
                OnThread(() => ForEver(() => Assert.InRange(Explained(moments), 1, 100))),
            ];

            await Task.Delay(round);
            moments.Dispose();

            await Task.WhenAll(users.Select(user => Assert.ThrowsAsync<ObjectDisposedException>(() => user)));
        }

        static void ForEver(Action action)
        {
            while (true)
            {
                action();
            }
        }
    }

    [Fact]
    public void A_snapshot_keeps_its_rows_and_its_forgetting()
    {
        using var moments = new Moments(Variables, new() { ForgettingFactor = 0.9 });
        moments.Add(Block(0));
        double before = Explained(moments);

        using Moments snapshot = moments.Snapshot();
        moments.Add(Block(1));

        Assert.Equal(before, Explained(snapshot));
        snapshot.Add(Block(1));
        Assert.Equal(Explained(moments), Explained(snapshot));
    }

    [Fact]
    public void Moments_disposed_during_a_call_last_until_it_ends()
    {
        var moments = new Moments(Variables);
        moments.Add(new MatrixView(Data));
        double corner = moments.Gram[0, 0];

        using (moments.Read())
        {
            moments.Dispose();
            Assert.Equal(corner, moments.Gram[0, 0]);
        }

        Assert.Null(Record.Exception(moments.Clear));
        Assert.Throws<ObjectDisposedException>(() => moments.Gram);
        Assert.Throws<ObjectDisposedException>(() => moments.Add(Block(0)));
        Assert.Throws<ObjectDisposedException>(() => Explained(moments));
    }

    [Fact]
    public async Task A_lease_holds_off_writers_and_a_write_changes_the_version()
    {
        using var moments = new Moments(Variables);
        long version;
        using (MomentsLease lease = moments.Read())
        {
            version = lease.Version;
            using var impatient = new CancellationTokenSource(50);
            Task waiting = OnThread(() => moments.Add(Block(0), impatient.Token));
            Assert.Throws<InvalidOperationException>(() => moments.Add(Block(0)));
            Assert.ThrowsAny<OperationCanceledException>(waiting.GetAwaiter().GetResult);
        }

        Assert.Equal(version, VersionOf(moments));
        await OnThread(() => moments.Add(Block(0)));
        Assert.NotEqual(version, VersionOf(moments));
        Assert.Equal(BlockRows, moments.Rows);

        static long VersionOf(Moments moments)
        {
            using MomentsLease lease = moments.Read();
            return lease.Version;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.999)]
    public void A_block_cancelled_in_mid_product_is_not_added_and_can_be_added_again(double forgetting)
    {
        double[,] data = Samples.Gaussian(2200, 2048, 2);
        var library = new CancellingLibrary();
        using Moments plain = new(2048, new() { ForgettingFactor = forgetting }),
            moments = new(2048, new() { ForgettingFactor = forgetting, Backend = library.Backend });
        plain.Add(new MatrixView(data).SliceRows(0, 50));
        moments.Add(new MatrixView(data).SliceRows(0, 50));
        using CancellationTokenSource cancelled = new(), idle = new();

        library.Source = cancelled;
        Assert.ThrowsAny<OperationCanceledException>(() => moments.Add(new MatrixView(data), cancelled.Token));
        Assert.Equal((plain.Rows, plain.Mean(7)), (moments.Rows, moments.Mean(7)));
        Assert.Equal(Explained(plain), Explained(moments));

        library.Source = null;
        plain.Add(new MatrixView(data));
        moments.Add(new MatrixView(data), idle.Token);
        Assert.Equal(Explained(plain), Explained(moments), 1e-12);
    }

    [Fact]
    public void A_brief_block_that_has_begun_is_added_whole_unless_the_moments_are_expendable()
    {
        var library = new CancellingLibrary();
        using var moments = new Moments(Variables, new() { Backend = library.Backend });
        moments.Add(Block(0));
        using CancellationTokenSource first = new(), second = new();

        library.Source = first;
        moments.Add(Block(1), first.Token);
        Assert.ThrowsAny<OperationCanceledException>(() => moments.Add(Block(2), first.Token));
        Assert.Equal(Explained(new MatrixView(Data).SliceRows(0, 2 * BlockRows)), Explained(moments), 1e-10);

        library.Source = second;
        Assert.ThrowsAny<OperationCanceledException>(() => moments.AddOrDispose(Block(2), second.Token));
        Assert.Throws<ObjectDisposedException>(() => Explained(moments));
    }

    private static MatrixView Block(int block) => new MatrixView(Data).SliceRows(block * BlockRows, BlockRows);

    private static double Explained(Dataset data) => Selector.Select(data, Options).VarianceExplained[^1];

    private static Task OnThread(Action action) => Task.Factory.StartNew(
        action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>A back end that is cancelled when it has multiplied the first row of a block.</summary>
    private sealed class CancellingLibrary : IGramLibrary, IGramProduct
    {
        private Cpu? cpu;

        public CancellationTokenSource? Source { get; set; }

        public Backend Backend => new LibraryBackend("cancelling", () => this, "");

        public string Description => "";

        public IGramProduct CreateProduct(Cpu cpu)
        {
            this.cpu = cpu;
            return this;
        }

        public void AddGram(MatrixView rows, Centring centring, Matrix gram, bool overwrite)
        {
            int first = Source is null ? rows.Rows : 1;
            cpu!.Matrices.AddGram(rows.SliceRows(0, first), centring, gram, overwrite);
            Source?.Cancel();
            if (first < rows.Rows)
            {
                cpu.Matrices.AddGram(rows.SliceRows(first, rows.Rows - first), centring, gram, overwrite: false);
            }
        }

        public void Dispose() => cpu = null;
    }
}
