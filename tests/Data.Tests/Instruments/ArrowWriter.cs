using ParquetSharp;
using ParquetSharp.IO;

namespace VarSel.Tests;

/// <summary>Writes Parquet with Apache Arrow's C++ library, which is also what pandas writes with.</summary>
internal sealed class ArrowWriter
{
    private readonly List<(Column Column, Action<ColumnWriter, Range> Write)> columns = [];
    private int rows;

    public Func<WriterPropertiesBuilder, WriterPropertiesBuilder> Settings { get; init; } = builder => builder;

    public int GroupRows { get; init; } = 1 << 20;

    public string? Pandas { get; init; }

    public ArrowWriter With<T>(string name, T[] values, LogicalType? type = null, int length = -1)
    {
        rows = values.Length;
        Column definition = length < 0 ? new Column<T>(name, type) : new Column(typeof(T), name, type, length);
        columns.Add((definition, Write));
        return this;

        void Write(ColumnWriter column, Range range)
        {
            using LogicalColumnWriter<T> writer = column.LogicalWriter<T>();
            writer.WriteBatch(values[range]);
        }
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var output = new ManagedOutputStream(bytes);
        using var builder = new WriterPropertiesBuilder();
        using WriterProperties properties = Settings(builder).Build();
        Dictionary<string, string>? metadata = Pandas is null ? null : new() { ["pandas"] = Pandas };
        using var file = new ParquetFileWriter(output, [.. columns.Select(one => one.Column)], properties, metadata);
        for (int start = 0; start == 0 || start < rows; start += GroupRows)
        {
            using RowGroupWriter group = file.AppendRowGroup();
            foreach ((_, Action<ColumnWriter, Range> write) in columns)
            {
                write(group.NextColumn(), start..Math.Min(rows, start + GroupRows));
            }
        }

        file.Close();
        return bytes.ToArray();
    }

    public void Save(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, ToBytes());
    }
}
