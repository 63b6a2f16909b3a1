namespace VarSel.Selectors;

/// <summary>
/// Keeps what was worked out for the latest few patterns of missing picks, so that a sensor that stays dead costs its
/// work once. Any number of threads may use it; at worst two work out the same pattern.
/// </summary>
/// <param name="whole">The model with all its picks.</param>
/// <param name="make">Works on the model that is left without some.</param>
internal sealed class GapCache<T>(ModelContents whole, Func<ModelContents, T> make)
{
    /// <summary>The most coefficients to keep, over all the patterns: 64 MB.</summary>
    private const long Budget = 8 << 20;

    private readonly Entry?[] entries =
        new Entry[Math.Clamp(Budget / ((long)whole.Indices.Length * whole.Means.Length), 2, 64)];

    private uint made;

    /// <summary>
    /// Finds what serves these readings, of which some are NaN, and moves the others to the front, in order.
    /// </summary>
    public T CloseGaps(ref Span<double> picked)
    {
        T found = Find(picked);
        int count = 0;
        foreach (double reading in picked)
        {
            picked[count] = reading;
            count += double.IsNaN(reading) ? 0 : 1;
        }

        picked = picked[..count];
        return found;
    }

    private T Find(ReadOnlySpan<double> picked)
    {
        foreach (Entry? entry in entries)
        {
            if (entry is not null && entry.Matches(picked))
            {
                return entry.Value;
            }
        }

        bool[] isLost = Array.ConvertAll(picked.ToArray(), double.IsNaN);
        var added = new Entry(isLost, make(Remainder.Of(whole, isLost)));
        Volatile.Write(ref entries[Interlocked.Increment(ref made) % entries.Length], added);
        return added.Value;
    }

    private sealed record Entry(bool[] IsLost, T Value)
    {
        public bool Matches(ReadOnlySpan<double> picked)
        {
            for (int t = 0; t < picked.Length; t++)
            {
                if (double.IsNaN(picked[t]) != IsLost[t])
                {
                    return false;
                }
            }

            return true;
        }
    }
}
