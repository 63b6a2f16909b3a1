using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace VarSel.Data;

/// <summary>
/// MATLAB's level 5 format (save -v6 and -v7): a sequence of elements, each a type, a length and data padded to 8
/// bytes. A variable is a matrix element, perhaps inside a zlib-compressed one.
/// </summary>
internal sealed class Mat5Reader(Stream file, bool isBigEndian, string origin, CancellationToken cancellation)
{
    private const int MatrixElement = 14;
    private const int CompressedElement = 15;
    private const int StructClass = 2;
    private const int OpaqueClass = 17;
    private const int ComplexFlag = 0x800;

    // Flags, dimensions, names and lists of field names are all far shorter.
    private const int LongestDescription = 1 << 20;

    private readonly List<MatVariable> variables = [];
    private readonly byte[] discard = new byte[1 << 16];

    // The element being walked: where it is in the file, its content, and how much of that has been read.
    private (long Start, long Length, bool IsCompressed) element;
    private Stream content = Stream.Null;
    private long offset;

    public List<MatVariable> List()
    {
        for (long position = MatFile.HeaderBytes; position < file.Length;)
        {
            (content, file.Position, offset) = (file, position, 0);
            (int type, long length, _) = ReadTag();
            element = (position + 8, length, type == CompressedElement);
            position += 8 + length;
            if (position > file.Length || type is not (MatrixElement or CompressedElement))
            {
                throw Damaged();
            }

            Enter();
            using Stream? inflater = element.IsCompressed ? content : null;
            Walk(element.IsCompressed ? ReadTag().Length + 8 : length, field: null, depth: 0);
        }

        return variables;
    }

    private static CellType? TypeOf(int code) => code switch
    {
        1 => new('i', 1),
        2 => new('u', 1),
        3 => new('i', 2),
        4 => new('u', 2),
        5 => new('i', 4),
        6 => new('u', 4),
        7 => new('f', 4),
        9 => new('f', 8),
        12 => new('i', 8),
        13 => new('u', 8),
        _ => null,
    };

    private static long Padded(long length) => (length + 7) & ~7L;

    private void Enter()
    {
        (file.Position, offset) = (element.Start, 0);
        content = element.IsCompressed ? new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true) : file;
    }

    /// <summary>Lists the matrix whose flags come next and which ends at an offset, and the fields within it.</summary>
    private void Walk(long end, string? field, int depth)
    {
        if (element.IsCompressed)
        {
            Limits.CheckExpansion(end, element.Length, origin);
        }

        if (offset == end)
        {
            return;
        }

        int flags = ReadIntegers() is [int first, _] ? first : throw Damaged();
        int kind = flags & 0xFF;
        int[] shape = kind == OpaqueClass ? [] : ReadIntegers();
        string own = Encoding.Latin1.GetString(ReadDescription());
        string name = field ?? own;
        if (kind == StructClass && shape is [1, 1])
        {
            WalkFields(end, name, depth);
        }
        else if (kind is >= 6 and <= 15 && (flags & ComplexFlag) == 0 && shape.Length == 2)
        {
            AddMatrix(end, name, shape[0], shape[1]);
        }
        else
        {
            variables.Add(new(name, kind switch
            {
                1 => "a cell array",
                StructClass => "a struct array",
                4 => "text",
                5 => "sparse",
                >= 6 and <= 15 => (flags & ComplexFlag) != 0 ? "complex" : string.Join(" × ", shape),
                _ => "an object, such as a table",
            }));
        }
    }

    private void WalkFields(long end, string name, int depth)
    {
        if (depth == Limits.Nesting)
        {
            throw new InputException($"{origin}: structs are nested past the limit of {Limits.Nesting} levels.");
        }

        int stride = ReadIntegers() is [>= 1 and int length] ? length : throw Damaged();
        byte[] names = ReadDescription();
        for (int start = 0; start <= names.Length - stride; start += stride)
        {
            long fieldEnd = ReadTag() is (MatrixElement, long size, null) && offset + size <= end
                ? offset + size
                : throw Damaged();
            Walk(fieldEnd, $"{name}.{Encoding.Latin1.GetString(names, start, stride).TrimEnd('\0')}", depth + 1);
            SkipTo(fieldEnd);
        }
    }

    private void AddMatrix(long end, string name, int rows, int columns)
    {
        // MATLAB stores doubles in the smallest type that holds them exactly.
        (int code, long length, byte[]? inline) = ReadTag();
        CellType type = (TypeOf(code) ?? throw Damaged()) with { IsBigEndian = isBigEndian };
        var matrix = new StoredMatrix(type, rows, columns, IsColumnMajor: true);
        if (rows < 0 || columns < 0 || matrix.Bytes != length || (inline is null && offset + length > end))
        {
            throw Damaged();
        }

        // The nameless matrix at the end of some files is the store of their objects.
        (var home, long start) = (element, offset);
        if (name != "")
        {
            variables.Add(new(name, $"{rows} × {columns}", Extract) { IsTable = rows > 1 && columns > 1 });
        }

        (Stream, StoredMatrix) Extract()
        {
            element = home;
            return (inline is null ? OpenCells(start, length) : new MemoryStream(inline), matrix);
        }
    }

    private Stream OpenCells(long start, long length)
    {
        Enter();
        if (!element.IsCompressed)
        {
            SkipTo(start);
            return file;
        }

        using Stream inflater = content;
        FileStream cells = ScratchFile.Create();
        return Ownership.Pass(cells, () =>
        {
            long end = ReadTag().Length + 8;
            SkipTo(start);
            SkipTo(start + length, cells);

            // The checksum is tested on reaching the end.
            SkipTo(end);
            ReadSome(discard);
            cells.Position = 0;
            return cells;
        });
    }

    /// <summary>An element of up to four bytes lies within its tag.</summary>
    private (int Type, long Length, byte[]? Inline) ReadTag()
    {
        byte[] tag = new byte[8];
        Fill(tag);
        uint type = Word(tag);
        return (type >> 16) switch
        {
            0 => ((int)type, Word(tag.AsSpan(4)), null),
            <= 4 and uint length => ((int)(type & 0xFFFF), length, tag[4..(4 + (int)length)]),
            _ => throw Damaged(),
        };
    }

    private byte[] ReadDescription()
    {
        (_, long length, byte[]? inline) = ReadTag();
        if (inline is not null)
        {
            return inline;
        }

        byte[] bytes = length <= LongestDescription ? new byte[Padded(length)] : throw Damaged();
        Fill(bytes);
        return bytes[..(int)length];
    }

    private int[] ReadIntegers() =>
        [.. ReadDescription().Chunk(4).Select(word => word.Length == 4 ? (int)Word(word) : throw Damaged())];

    private uint Word(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    private void SkipTo(long target, Stream? copy = null)
    {
        if (target < offset)
        {
            throw Damaged();
        }

        if (!element.IsCompressed)
        {
            file.Position += target - offset;
            offset = target;
        }

        while (offset < target)
        {
            Span<byte> chunk = discard.AsSpan(0, (int)Math.Min(discard.Length, target - offset));
            Fill(chunk);
            copy?.Write(chunk);
        }
    }

    private void Fill(Span<byte> bytes) => offset += ReadSome(bytes) == bytes.Length ? bytes.Length : throw Damaged();

    private int ReadSome(Span<byte> bytes)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException && content != file)
        {
            throw Damaged();
        }
    }

    private InputException Damaged() =>
        new($"{origin} is truncated or damaged: a MATLAB variable does not fit its own header. Copy or save it again.");
}
