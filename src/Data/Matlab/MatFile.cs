namespace VarSel.Data;

/// <summary>Opens one matrix of a MATLAB file of version 5 to 7.3.</summary>
internal static class MatFile
{
    public const int HeaderBytes = 128;

    /// <summary>The header ends with the version and the letters MI, both in the file's byte order.</summary>
    public static bool IsOne(ReadOnlySpan<byte> head) =>
        head.StartsWith("MATLAB 5.0 MAT"u8) || head.StartsWith("MATLAB 7.3 MAT"u8)
        || (head.Length >= HeaderBytes
            && head[124..] is [0, 1 or 2, (byte)'I', (byte)'M', ..] or [1 or 2, 0, (byte)'M', (byte)'I', ..]);

    public static RowSource Open(InputFile file, ReadOptions options, CancellationToken cancellation)
    {
        byte[] header = file.Head(HeaderBytes);
        if (header.Length < HeaderBytes)
        {
            throw new InputException($"{file.Name} is truncated: it ends within its MATLAB header.");
        }

        bool isBigEndian = header[126] == 'M';
        bool isHdf = header[isBigEndian ? 124 : 125] == 2;
        Stream stream = file.OpenSeekable();
        (MatVariable variable, (Stream cells, StoredMatrix stored)) = Ownership.Pass(stream, () =>
        {
            MatVariable chosen = Choose(
                isHdf ? new Mat73Reader(new(stream, cancellation), file.Name, cancellation).List()
                    : new Mat5Reader(stream, isBigEndian, file.Name, cancellation).List(),
                options.Matrix,
                file.Name);
            return (chosen, chosen.Extract!());
        });
        if (cells != stream)
        {
            stream.Dispose();
        }

        string dialect = $"version {(isHdf ? "7.3" : "5")}, matrix {variable.Name}";
        var findings = new Findings(file.Name, "mat") { Dialect = dialect };
        return ColumnRequest.Apply(
            Ownership.Pass(cells, () => new StoredMatrixSource(cells, stored.Orient(options, findings), findings)),
            options);
    }

    private static MatVariable Choose(List<MatVariable> variables, string? name, string origin)
    {
        List<MatVariable> numeric = variables.FindAll(variable => variable.Extract is not null);
        List<MatVariable> tables = numeric.Exists(v => v.IsTable) ? numeric.FindAll(v => v.IsTable) : numeric;
        string choice = Wording.List(
            [.. (tables.Count > 0 ? tables : variables).Select(v => $"{Wording.Quote(v.Name)} ({v.Kind})")]);
        if (name is null)
        {
            return tables.Count == 1 ? tables[0] : throw new InputException(tables.Count > 1
                ? $"{origin} holds several matrices: {choice}. Choose one with ReadOptions.Matrix."
                : $"{origin} holds no real matrix{(choice is "" ? "" : ", only " + choice)}. Save one as double.");
        }

        return variables.Find(variable => variable.Name == name) switch
        {
            null => throw new InputException(
                $"{origin} has no matrix {Wording.Quote(name)}. Give ReadOptions.Matrix one of: {choice}."),
            { Extract: null } other => throw new InputException(
                $"{origin}: {Wording.Quote(name)} ({other.Kind}) is no full real matrix. "
                + $"Give ReadOptions.Matrix one of: {choice}."),
            MatVariable variable => variable,
        };
    }
}
