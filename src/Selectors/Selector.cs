using VarSel.Selectors;

namespace VarSel;

/// <summary>
/// Selects variables. Call the static <see cref="Select(Dataset, SelectionOptions?, IProgress{SelectionProgress}?,
/// CancellationToken)"/> for one job, or keep an instance, which owns its workspace, for many.
/// </summary>
/// <remarks>An instance serves one call at a time. The data is never changed.</remarks>
public sealed class Selector : IDisposable
{
    private readonly SelectionOptions options;
    private readonly Problem problem;
    private readonly SelectionRun run;
    private bool hasResult;

    /// <summary>Makes a selector to reuse.</summary>
    /// <param name="options">What to select; null for FSCA up to 99% of the variance.</param>
    /// <exception cref="InputException">An option is out of range.</exception>
    public Selector(SelectionOptions? options = null)
    {
        this.options = (options ?? new()).Checked();
        problem = new Problem(this.options);
        run = new SelectionRun(problem, this.options);
    }

    /// <summary>Why the latest selection ended.</summary>
    /// <exception cref="InvalidOperationException">The latest call did not finish, or there was none.</exception>
    public StopReason StopReason => Finished.StopReason;

    private SelectionRun Finished =>
        hasResult ? run : throw new InvalidOperationException("This selector holds no finished selection.");

    /// <summary>Selects variables in one call.</summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="options">What to select; null for FSCA up to 99% of the variance.</param>
    /// <param name="progress">Told after each pick.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The picks and the variance that they explain.</returns>
    /// <exception cref="InputException">The data or an option cannot be used.</exception>
    /// <exception cref="BackendException">A back end that was asked for by name is missing or failed.</exception>
    public static Selection Select(
        Dataset data,
        SelectionOptions? options = null,
        IProgress<SelectionProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        using var selector = new Selector(options);
        selector.Run(data, progress, cancellationToken);
        return selector.ToSelection();
    }

    /// <summary>
    /// Selects variables into the caller's spans. On the CPU it allocates nothing once it has seen a job of the same
    /// size with as many picks, for every method but the optimal search.
    /// </summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="indices">Receives the 0-based picks.</param>
    /// <param name="varianceExplained">Receives the percentage explained after each pick.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The number of picks.</returns>
    /// <exception cref="InputException">The data cannot be used, or a span is too short for the picks.</exception>
    /// <exception cref="BackendException">A back end that was asked for by name is missing or failed.</exception>
    public int Select(
        Dataset data, Span<int> indices, Span<double> varianceExplained, CancellationToken cancellationToken = default)
    {
        Run(data, null, cancellationToken);
        int count = run.Picks.Length;
        if (indices.Length < count || varianceExplained.Length < count)
        {
            throw new InputException(
                $"There are {count} picks, but room for {Math.Min(indices.Length, varianceExplained.Length)}.");
        }

        run.Picks.CopyTo(indices);
        run.Curve.CopyTo(varianceExplained);
        return count;
    }

    /// <summary>Copies out everything about the latest selection.</summary>
    /// <returns>A new object.</returns>
    /// <exception cref="InvalidOperationException">The latest call did not finish, or there was none.</exception>
    public Selection ToSelection() => Finished.ToSelection();

    /// <summary>Frees the workspace.</summary>
    public void Dispose() => problem.Dispose();

    private void Run(Dataset data, IProgress<SelectionProgress>? progress, CancellationToken cancellationToken)
    {
        hasResult = false;
        options.RequireColumns(data.Variables);
        hasResult = problem.Solve(
            data,
            (run, progress),
            static (_, state) =>
            {
                state.run.Execute(state.progress);
                return true;
            },
            cancellationToken);
    }
}
