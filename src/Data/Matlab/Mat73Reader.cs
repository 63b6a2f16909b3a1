using System.Buffers.Binary;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;

namespace VarSel.Data;

/// <summary>MATLAB's version 7.3: HDF5, with a group for each struct and the dimensions in reverse order.</summary>
internal sealed class Mat73Reader(WatchedStream file, string origin, CancellationToken cancellation)
{
    private const string Format = "a MATLAB 7.3 file";
    private const int SuperblockStart = 512;
    private const int SlabCells = 1 << 21;
    private const int MostVariables = 100_000;

    // Listing reads the headers a few times over. Finding each chunk of a matrix reads the index again.
    private const int ListingPasses = 20;
    private const int UnpackingPasses = 1000;

    private readonly List<MatVariable> variables = [];

    public List<MatVariable> List() => FileFormats.Guard(origin, Format, () =>
    {
        file.Allowance = ListingPasses * file.Length;
        CheckLength();
        Walk(H5File.Open(file, leaveOpen: true), "", depth: 0);
        return variables;
    });

    private static string ClassOf(IH5Object item) =>
        item.AttributeExists("MATLAB_class") ? item.Attribute("MATLAB_class").Read<string>() : "unknown";

    private static CellType? TypeOf(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.FloatingPoint => new('f', type.Size, !BitConverter.IsLittleEndian),
        H5DataTypeClass.FixedPoint =>
            new(type.FixedPoint.IsSigned ? 'i' : 'u', type.Size, !BitConverter.IsLittleEndian),
        _ => null,
    };

    /// <summary>The superblock states the length of the file, which PureHDF does not check.</summary>
    private void CheckLength()
    {
        byte[] superblock = new byte[52];
        file.Position = SuperblockStart;
        file.ReadExactly(superblock);
        int field = superblock[8] switch { 0 => 40, 1 => 44, _ => 28 };
        if (BinaryPrimitives.ReadUInt64LittleEndian(superblock.AsSpan(field)) > (ulong)file.Length)
        {
            throw new InputException($"{origin} is truncated: it is shorter than its header says. Copy it again.");
        }

        file.Position = 0;
    }

    private void Walk(IH5Group group, string prefix, int depth)
    {
        // Names that begin with # hold the contents of cell arrays and objects.
        foreach (IH5Object item in group.Children().Where(item => !item.Name.StartsWith('#')))
        {
            cancellation.ThrowIfCancellationRequested();
            if (depth > Limits.Nesting || variables.Count > MostVariables)
            {
                throw new InputException(
                    $"{origin} is past the limit of {Limits.Nesting} nested structs or {MostVariables} variables.");
            }

            if (item is IH5Dataset dataset)
            {
                variables.Add(Describe(dataset, prefix + item.Name));
            }
            else if (item is IH5Group inner)
            {
                bool isSparse = item.AttributeExists("MATLAB_sparse");
                variables.Add(new(prefix + item.Name, isSparse ? "sparse" : "a struct"));
                if (!isSparse)
                {
                    Walk(inner, $"{prefix}{item.Name}.", depth + 1);
                }
            }
        }
    }

    private MatVariable Describe(IH5Dataset dataset, string name)
    {
        string kind = ClassOf(dataset);
        ulong[] shape = dataset.Space.Dimensions;
        bool isNumeric = kind is "double" or "single" or "logical" || kind.Contains("int", StringComparison.Ordinal);
        if (!isNumeric || dataset.AttributeExists("MATLAB_empty"))
        {
            return new(name, isNumeric ? "empty" : kind == "char" ? "text" : $"of class {Wording.Quote(kind)}");
        }

        if (TypeOf(dataset.Type) is not { IsSupported: true } type)
        {
            return new(name, "complex");
        }

        string size = string.Join(" × ", Enumerable.Reverse(shape));
        if (shape is not [<= int.MaxValue, <= int.MaxValue])
        {
            return new(name, size);
        }

        var matrix = new StoredMatrix(type, (long)shape[1], (long)shape[0], IsColumnMajor: true);
        return new(name, size, () => (Unpack(dataset, matrix), matrix)) { IsTable = shape is [> 1, > 1] };
    }

    /// <summary>HDF5 makes up the chunks that a file lacks, however many. Returns the columns in one chunk.</summary>
    private long CheckChunks(IH5Dataset dataset, StoredMatrix matrix)
    {
        (double columns, double rows) = (dataset.Layout.Chunks[0], dataset.Layout.Chunks[1]);
        Limits.CheckExpansion(columns * rows * matrix.Type.Size, file.Length, origin);
        double chunks = Math.Ceiling(matrix.Columns / columns) * Math.Ceiling(matrix.Rows / rows);
        bool fits = chunks * sizeof(long) <= file.Length
            && dataset.Space.Dimensions.Zip(dataset.Space.MaxDimensions).All(size => size.First <= size.Second);
        return fits ? (long)columns : throw new InputException(
            $"{origin} is damaged: it does not hold the {matrix.Rows} × {matrix.Columns} matrix that it claims.");
    }

    /// <summary>Copies the cells out in their stored order, so that each chunk is inflated about once.</summary>
    private FileStream Unpack(IH5Dataset dataset, StoredMatrix matrix)
    {
        Limits.CheckExpansion(matrix.Bytes, file.Length, origin);
        file.Allowance = UnpackingPasses * file.Length;
        FileStream cells = ScratchFile.Create();
        return Ownership.Pass(cells, () => FileFormats.Guard(origin, Format, () =>
        {
            long chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? CheckChunks(dataset, matrix) : 1;
            long step = Math.Clamp(SlabCells / Math.Max(1, matrix.Rows) / chunk, 1, SlabCells) * chunk;
            for (long column = 0; column < matrix.Columns && matrix.Rows > 0; column += step)
            {
                cancellation.ThrowIfCancellationRequested();
                ulong[] block = [(ulong)Math.Min(step, matrix.Columns - column), (ulong)matrix.Rows];
                var slab = new HyperslabSelection(2, [(ulong)column, 0], block);
                cells.Write(matrix.Type.Size switch
                {
                    8 => MemoryMarshal.AsBytes(dataset.Read<ulong[]>(slab).AsSpan()),
                    4 => MemoryMarshal.AsBytes(dataset.Read<uint[]>(slab).AsSpan()),
                    2 => MemoryMarshal.AsBytes(dataset.Read<ushort[]>(slab).AsSpan()),
                    _ => dataset.Read<byte[]>(slab),
                });
            }

            cells.Position = 0;
            return cells;
        }));
    }
}
