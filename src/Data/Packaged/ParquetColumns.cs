using System.Buffers;
using System.Numerics;
using Parquet;
using Parquet.Schema;

namespace VarSel.Data;

/// <summary>The columns of a Parquet file, a row group at a time, with every number as a double.</summary>
internal sealed class ParquetColumns(Stream stream, string origin, CancellationToken cancellation)
{
    private readonly ParquetReader reader = Guard(origin, () =>
        ParquetReader.CreateAsync(stream, null, leaveStreamOpen: true, cancellation).GetAwaiter().GetResult());

    public IReadOnlyList<Field> Schema => field ??= Guard(origin, () => reader.Schema.Fields);

    public int GroupCount => reader.RowGroupCount;

    /// <summary>What a column holds if it is not numbers.</summary>
    public static string? OtherType(Field field) => field switch
    {
        not DataField or DataField { IsArray: true } => "nested",
        DataField { ClrType: Type type } when type == typeof(string) || type == typeof(ReadOnlyMemory<char>) => "text",
        DataField { SchemaElement.LogicalType: { TIME: not null } or { TIMESTAMP: not null } } => "dates or times",
        DataField { ClrType: Type type } => Type.GetTypeCode(type) switch
        {
            >= TypeCode.SByte and <= TypeCode.Decimal => null,
            TypeCode.DateTime => "dates or times",
            _ => $"of type {type.Name}",
        },
    };

    public long RowsOf(int group)
    {
        long rows = reader.Metadata!.RowGroups[group].NumRows;
        Limits.CheckExpansion(rows, stream.Length, origin);
        return rows >= 0 ? rows : throw new InputException($"{origin} is damaged: a row group has {rows} rows.");
    }

    /// <summary>Reads one row group of a numeric column, with NaN for null.</summary>
    public double[] ReadNumbers(int group, int column, double[]? reuse = null) => Guard(origin, () =>
    {
        var field = (DataField)Schema[column];
        long rows = RowsOf(group);
        double[] values = reuse?.Length == rows ? reuse : new double[rows];
        ParquetRowGroupReader chunks = Open(group);
        Action<ParquetRowGroupReader, DataField, double[]> read = Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Widen<double>,
            TypeCode.Single => Widen<float>,
            TypeCode.Decimal => Widen<decimal>,
            TypeCode.Int64 => Widen<long>,
            TypeCode.Int32 => Widen<int>,
            TypeCode.Int16 => Widen<short>,
            TypeCode.SByte => Widen<sbyte>,
            TypeCode.UInt64 => Widen<ulong>,
            TypeCode.UInt32 => Widen<uint>,
            TypeCode.UInt16 => Widen<ushort>,
            _ => Widen<byte>,
        };
        read(chunks, field, values);
        return values;
    });

    public string[] ReadText(int group, int column) => Guard(origin, () =>
    {
        string?[] texts = new string[RowsOf(group)];
        Open(group).ReadAsync((DataField)Schema[column], texts, null, cancellation).AsTask().GetAwaiter().GetResult();
        return Array.ConvertAll(texts, text => text ?? "");
    });

    private static T Guard<T>(string origin, Func<T> read) => FileFormats.Guard(origin, "Parquet", read);

    private ParquetRowGroupReader Open(int group) => (ParquetRowGroupReader)reader.RowGroups[group];

    /// <summary>The values come packed together, and a definition level below the greatest marks each null.</summary>
    private void Widen<T>(ParquetRowGroupReader chunks, DataField field, double[] values)
        where T : struct, INumberBase<T>
    {
        if (chunks.GetMetadata(field)?.MetaData?.NumValues != values.Length)
        {
            throw new InvalidDataException("A column is not as long as its row group.");
        }

        T[] packed = ArrayPool<T>.Shared.Rent(values.Length);
        int[] levels = ArrayPool<int>.Shared.Rent(values.Length);
        Memory<int>? definitions = field.MaxDefinitionLevel > 0
            ? levels.AsMemory(0, values.Length)
            : (Memory<int>?)null;
        chunks.ReadRawAsync(field, packed.AsMemory(0, values.Length), definitions, null, cancellation)
            .AsTask().GetAwaiter().GetResult();
        for (int row = 0, next = 0; row < values.Length; row++)
        {
            bool isNull = definitions is not null && levels[row] < field.MaxDefinitionLevel;
            values[row] = isNull ? double.NaN : double.CreateTruncating(packed[next++]);
        }

        ArrayPool<T>.Shared.Return(packed);
        ArrayPool<int>.Shared.Return(levels);
    }
}
