namespace VarSel.Tests;

public sealed class TeamTests
{
    [Fact]
    public void Runs_each_item_once_and_never_gives_two_threads_one_worker_number()
    {
        var team = new Team(4);
        int[] runs = new int[37], inside = new int[4];
        for (int job = 0; job < 3000; job++)
        {
            team.Run(
                new Job((item, worker) =>
                {
                    Assert.Equal(1, Interlocked.Increment(ref inside[worker]));
                    runs[item]++;
                    Interlocked.Decrement(ref inside[worker]);
                }),
                runs.Length,
                long.MaxValue);
        }

        Assert.All(runs, count => Assert.Equal(3000, count));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_helper_works_beside_the_caller_on_a_thread_of_its_own(int size)
    {
        var team = new Team(size);
        int[] threads = new int[size];
        using var allInside = new Barrier(size);

        // No item can end until every worker holds one.
        team.Run(
            new Job((_, worker) =>
            {
                threads[worker] = Environment.CurrentManagedThreadId;
                Assert.True(allInside.SignalAndWait(TimeSpan.FromMinutes(2)), "A helper never ran.");
            }),
            size,
            long.MaxValue);

        Assert.Equal(Environment.CurrentManagedThreadId, threads[0]);
        Assert.Equal(size, threads.Distinct().Count());
    }

    [Fact]
    public void A_helpers_failure_reaches_the_caller()
    {
        using var bothInside = new Barrier(2);
        var job = new Job((_, worker) =>
        {
            Assert.True(bothInside.SignalAndWait(TimeSpan.FromMinutes(2)), "The helper never ran.");
            ArgumentOutOfRangeException.ThrowIfNotEqual(worker, 0);
        });

        Assert.Throws<ArgumentOutOfRangeException>(() => new Team(2).Run(job, 2, long.MaxValue));
    }

    [Fact]
    public void Passes_on_a_failure_or_a_cancellation_and_works_afterwards()
    {
        var team = new Team(3);
        int total = 0;

        Assert.Throws<FormatException>(
            () => team.Run(new Job((item, _) => throw new FormatException()), 50, long.MaxValue));
        team.Cancellation = new(canceled: true);
        Assert.Throws<OperationCanceledException>(() => team.Run(new Job((_, _) => total = -1), 50, long.MaxValue));
        team.Cancellation = default;
        team.Run(new Job((item, _) => Interlocked.Add(ref total, item)), 50, long.MaxValue);

        Assert.Equal(49 * 50 / 2, total);
    }

    private readonly struct Job(Action<int, int> run) : IJob
    {
        public void Run(int item, int worker) => run(item, worker);
    }
}
