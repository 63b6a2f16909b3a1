using System.IO.MemoryMappedFiles;

namespace VarSel.Kernels;

/// <summary>A dense matrix of floats or doubles, read where it lies in a file. It outlives the open file.</summary>
internal sealed unsafe class MappedMatrix : IDisposable
{
    private readonly MemoryMappedViewAccessor pages;
    private readonly bool isSingle;
    private readonly int rows;
    private readonly int columns;
    private readonly (long Row, long Column) strides;
    private byte* cells;

    public MappedMatrix(FileStream file, long offset, bool isSingle, int rows, int columns, MatrixLayout layout)
    {
        (this.isSingle, this.rows, this.columns) = (isSingle, rows, columns);
        strides = layout == MatrixLayout.RowMajor ? (columns, 1) : (1, rows);
        using var mapping = MemoryMappedFile.CreateFromFile(
            file, null, 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        long bytes = (long)rows * columns * (isSingle ? sizeof(float) : sizeof(double));
        pages = mapping.CreateViewAccessor(offset, bytes, MemoryMappedFileAccess.Read);

        // Holding the pointer keeps the finalizer from unmapping pages that a view still reads.
        pages.SafeMemoryMappedViewHandle.AcquirePointer(ref cells);
        cells += pages.PointerOffset;
    }

    public MatrixView View => cells is not null
        ? new(in *cells, isSingle, rows, columns, strides)
        : throw new ObjectDisposedException(nameof(MappedMatrix));

    public void Dispose()
    {
        if (cells is not null)
        {
            cells = null;
            pages.SafeMemoryMappedViewHandle.ReleasePointer();
            pages.Dispose();
        }
    }
}
