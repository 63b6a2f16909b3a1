using System.CommandLine;

namespace VarSel.Cli;

/// <summary>
/// One pass over rows that a model is applied to. Whatever columns the files have, the rows come in one of the two
/// shapes that the library takes, all the variables or only the picks, with NaN for what is not there.
/// </summary>
internal sealed class ModelInput : IDisposable
{
    private readonly Invocation call;
    private readonly Model model;
    private readonly RowStream stream;

    /// <summary>For each column that is read, its place in a row of that shape.</summary>
    private readonly int[] places;

    public ModelInput(Invocation call, Model model, InputFiles files, ReadOptions options)
    {
        this.call = call;
        this.model = model;
        Origin = files.Origin;
        IsLive = files.Tables.Exists(FilePaths.IsPipe);
        string[] picks = [.. model.Indices.Select(j => model.Names[j])];
        stream = new(
            call,
            files.Tables,
            options with { Columns = picks, PreferredColumns = model.Names, AllowAbsentColumns = true, Live = true });

        IReadOnlyList<string> read = stream.Reader.Names;
        HasOnlyPicks = read.Count < model.Names.Count && !read.Except(picks).Any();
        var index = (HasOnlyPicks ? picks : model.Names).Index().ToDictionary(name => name.Item, name => name.Index);
        places = [.. read.Select(name => index[name])];
        Width = index.Count;
        Gaps = new(call, model, Origin, IsLive);
    }

    public static Argument<string> ModelPath { get; } = new("MODEL")
    {
        Description = "The JSON file that select or evaluate saved with --model.",
    };

    /// <summary>What messages call the input.</summary>
    public string Origin { get; }

    /// <summary>Whether the rows come from a pipe, so that each should be answered at once.</summary>
    public bool IsLive { get; }

    /// <summary>Whether a row is the picks' readings, and not all the variables.</summary>
    public bool HasOnlyPicks { get; }

    /// <summary>Whether the input has at least half of the variables that are not picks.</summary>
    public bool HasMostVariables =>
        !HasOnlyPicks && 2 * (places.Length - places.Count(model.Indices.Contains)) >= Width - model.Indices.Count;

    public IReadOnlyList<string> IdNames => stream.Reader.IdNames;

    public MissingPicks Gaps { get; }

    /// <summary>A row of zeros, with NaN for the columns that the input lacks altogether.</summary>
    public double[] Outline
    {
        get
        {
            double[] row = new double[Width];
            Widen(new double[places.Length], row);
            return row;
        }
    }

    private int Width { get; }

    /// <summary>The user's way of reading, in which a missing value stays missing unless they say otherwise.</summary>
    public static ReadOptions Reading(Invocation call) => ReadingFlags.Read(call, MissingPolicy.Keep);

    /// <summary>The advice for a model from a version 1 file.</summary>
    public static string HowToRefit(Model model) =>
        "Fit the same picks to the training rows again: varsel evaluate TRAINING-FILE "
        + FlagWording.Of($"EvaluateOptions.Subset = {ColumnList.Spell([.. model.Indices.Select(j => model.Names[j])])}")
        + $"{(model.IsStandardized ? " --standardize" : "")} --model refitted.json";

    /// <summary>The rows. A block lasts until the next is asked for.</summary>
    public IEnumerable<ModelRows> Blocks()
    {
        int picks = model.Indices.Count, blockRows = RowBlock.UsualRows(model.Names.Count);
        bool isInShape = places.SequenceEqual(Enumerable.Range(0, Width));
        double[] widened = isInShape ? [] : RowBlock.Allocate(blockRows, Width);
        double[] readings = HasOnlyPicks ? [] : RowBlock.Allocate(blockRows, picks);
        Gaps.Begin(HasOnlyPicks ? Outline : PicksOf(Outline));
        foreach (RowBlock block in stream.Blocks(blockRows))
        {
            call.Cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < block.Rows && !isInShape; i++)
            {
                Widen(block.Span.Slice(i * places.Length, places.Length), widened.AsSpan(i * Width, Width));
            }

            ReadOnlyMemory<double> cells = (isInShape ? block.Cells : widened).AsMemory(0, block.Rows * Width);
            if (!HasOnlyPicks)
            {
                model.Transform(cells.Span, readings.AsSpan(0, block.Rows * picks));
            }

            ReadOnlyMemory<double> picked = HasOnlyPicks ? cells : readings.AsMemory(0, block.Rows * picks);
            var rows = new ModelRows(block.Labels, cells, picked);
            Gaps.Add(rows);
            yield return rows;
        }

        stream.Warn();
    }

    /// <summary>Says how the input was read, and what it lacked.</summary>
    public void Describe()
    {
        stream.Describe(call.Terminal);
        Gaps.Describe();
        string[] absent =
            [.. model.Names.Except(stream.Reader.Names).Except(model.Indices.Select(j => model.Names[j]))];
        if (HasOnlyPicks && model.Bands is not null)
        {
            call.Terminal.Note("Each column was taken as the reading of the band that bears its name.");
        }
        else if (!HasOnlyPicks && absent.Length > 0)
        {
            call.Terminal.Note(
                $"The check leaves out {Wording.Count(absent.Length, "variable")} not read from {Origin}: "
                + $"{Wording.QuoteAll(absent)}.");
        }
    }

    public void Dispose() => stream.Dispose();

    private double[] PicksOf(double[] row)
    {
        double[] picked = new double[model.Indices.Count];
        model.Transform(row, picked);
        return picked;
    }

    private void Widen(ReadOnlySpan<double> read, Span<double> row)
    {
        row.Fill(double.NaN);
        for (int i = 0; i < read.Length; i++)
        {
            row[places[i]] = read[i];
        }
    }
}
