namespace VarSel.Tests;

public sealed class MatrixViewTests
{
    [Fact]
    public void Reads_both_layouts_with_a_stride()
    {
        float[] cells = [1, 2, 0, 3, 4, 0, 5, 6];

        Assert.Equal(4, new MatrixView(cells, 3, 2, stride: 3)[1, 1]);
        Assert.Equal(6, new MatrixView(cells, 2, 3, MatrixLayout.ColumnMajor, 3).SliceRows(1, 1)[0, 2]);
        Assert.Throws<ArgumentOutOfRangeException>(() => new MatrixView(cells, 3, 2, stride: 3)[0, 2]);
    }

    [Theory]
    [InlineData(2, 4, null, "needs 8 values, but there are 6")]
    [InlineData(2, 2, null, "needs 4 values, but there are 6")]
    [InlineData(65536, 65536, null, "needs 4294967296 values")]
    [InlineData(2, 3, 2, "stride is 2")]
    [InlineData(2, 3, 4, "needs 7 values")]
    [InlineData(-2, -3, null, "cannot have -2 rows")]
    public void A_shape_that_does_not_fit_is_refused(int rows, int columns, int? stride, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(
            () => new MatrixView(new double[6], rows, columns, stride: stride).Rows).Message);
}
