using System.Numerics;

namespace VarSel.Selectors;

/// <summary>
/// Many folds from few Gram matrices. The folds are halved again and again, and level n holds the moments of everything
/// outside the present nth half. Taking the folds in order adds each row once to each of the log₂(folds) levels, and
/// nothing is ever subtracted.
/// </summary>
internal readonly ref struct HalvedFolds(RowFolds folds, AnalysisOptions options, CancellationToken cancellation)
    : IFolds, IDisposable
{
    private readonly RowFolds folds = folds;
    private readonly List<(Moments Outside, int First, int End)> levels = [];

    public int Count => folds.Count;

    public static int LevelsFor(int count) => BitOperations.Log2((uint)count - 1) + 1;

    public Dataset Only(int fold) => folds.Only(fold);

    public Dataset Without(int? fold)
    {
        if (fold is null)
        {
            return folds.Without(null);
        }

        int level = -1;
        for ((int first, int end) = (0, Count); end - first > 1; (_, first, end) = levels[level])
        {
            int middle = (first + end) / 2;
            (int, int) lower = (first, middle), upper = (middle, end);
            Descend(++level, fold < middle ? lower : upper, fold < middle ? upper : lower);
        }

        return levels[level].Outside;
    }

    public void Dispose() => levels.ForEach(level => level.Outside.Dispose());

    private void Descend(int level, (int First, int End) half, (int First, int End) other)
    {
        if (level == levels.Count)
        {
            levels.Add((folds.NewMoments(options), 0, 0));
        }

        (Moments outside, int first, int end) = levels[level];
        if ((first, end) != half)
        {
            outside.Clear();
            if (level > 0)
            {
                outside.Merge(levels[level - 1].Outside);
            }

            folds.AddTo(outside, other.First, other.End, cancellation);
            levels[level] = (outside, half.First, half.End);
        }
    }
}
