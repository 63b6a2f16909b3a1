using System.Runtime.InteropServices;

namespace VarSel.Data;

/// <summary>A Parquet file, whose schema gives the names and says which columns are numbers.</summary>
internal sealed class ParquetTable : RawTable
{
    private readonly ParquetColumns file;
    private readonly long rows;

    private ParquetTable(ParquetColumns file, Findings findings)
        : base([.. file.Schema.Select(field => new Heading(field.Name))], findings)
    {
        this.file = file;
        rows = Enumerable.Range(0, file.GroupCount).Sum(file.RowsOf);
        if (rows == 0)
        {
            throw new InputException($"{findings.Origin} has no rows of data.");
        }

        for (int column = 0; column < Profiles.Length; column++)
        {
            Profiles[column].DeclaredType = ParquetColumns.OtherType(file.Schema[column]);
            Survey(column);
        }
    }

    public static RowSource Open(InputFile input, ReadOptions options, CancellationToken cancellation)
    {
        var file = new ParquetColumns(input.Hold(input.OpenSeekable()), input.Name, cancellation);
        Limits.CheckColumns(file.Schema.Count, input.Name);
        var findings = new Findings(input.Name, "parquet")
        {
            Dialect = Wording.Count(file.GroupCount, "row group"),
            HasNames = true,
        };
        return ColumnPlan.Open(new ParquetTable(file, findings), options, cancellation);
    }

    public override RowSource Read(int[] columns, string[] names, bool isLast)
    {
        int other = Array.FindIndex(columns, column => Profiles[column].DeclaredType is not null);
        return other < 0 ? new RowGroups(this, columns, names) : throw new InputException(
            $"{Findings.Origin}: column {Wording.Quote(names[other])} is "
            + $"{Profiles[columns[other]].DeclaredType}, not numbers.");
    }

    public override List<string> ReadText(int column)
    {
        Limits.CheckColumns(rows, Findings.Origin);
        return Profiles[column].DeclaredType == "text"
            ? [.. Enumerable.Range(0, file.GroupCount).SelectMany(group => file.ReadText(group, column))]
            : [.. NameIndex.AllUnnamed((int)rows)];
    }

    private void Survey(int column)
    {
        ColumnProfile profile = Profiles[column];
        if (profile.DeclaredType is not null)
        {
            return;
        }

        // The schema vouches for a column that neither its place nor its name puts in doubt.
        profile.Add(CellKind.Missing, double.NaN);
        long seen = 0;
        bool isInDoubt = ColumnRoles.IsSuspect(column, Headings[column]);
        for (int group = 0; isInDoubt && group < file.GroupCount; group++)
        {
            foreach (double value in file.ReadNumbers(group, column))
            {
                profile.Add(double.IsNaN(value) ? CellKind.Missing : CellKind.Number, value);
                seen++;
            }

            isInDoubt = ColumnRoles.IsInDoubt(column, Headings[column], profile, seen);
        }
    }

    /// <summary>
    /// A column can only be read a whole row group at a time, and pandas puts a million rows in one. So a group is
    /// unpacked as a column-major matrix, into a scratch file if it is large, and its rows are read from there.
    /// </summary>
    private sealed class RowGroups(ParquetTable table, int[] columns, string[] names) : RowSource(names, table.Findings)
    {
        private const int MostBytesInMemory = 32 << 20;

        private readonly MemoryStream memory = new();
        private FileStream? scratch;
        private StoredMatrixSource? current;
        private double[]? values;
        private int nextGroup;
        private long blockStart;
        private long next;

        public override long? Rows => table.rows;

        public override int Read(Span<double> block)
        {
            int count;
            while ((count = current?.Read(block) ?? 0) == 0 && nextGroup < table.file.GroupCount)
            {
                current = Unpack(nextGroup++);
            }

            blockStart = next;
            next += count;
            return count;
        }

        public override string Place(int row) => $"{Findings.Origin}, row {blockStart + row + 1}";

        public override void Dispose()
        {
            memory.Dispose();
            scratch?.Dispose();
        }

        private StoredMatrixSource Unpack(int group)
        {
            var type = new CellType('f', sizeof(double), !BitConverter.IsLittleEndian);
            var matrix = new StoredMatrix(type, table.file.RowsOf(group), Columns, IsColumnMajor: true);
            Stream cells = matrix.Bytes <= MostBytesInMemory ? memory : scratch ??= ScratchFile.Create();
            cells.Position = 0;
            foreach (int column in matrix.Rows > 0 ? columns : [])
            {
                values = table.file.ReadNumbers(group, column, values);
                cells.Write(MemoryMarshal.AsBytes(values.AsSpan()));
            }

            cells.Position = 0;
            return new(cells, matrix, Findings);
        }
    }
}
