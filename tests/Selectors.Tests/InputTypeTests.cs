using System.Numerics.Tensors;

namespace VarSel.Tests;

public sealed class InputTypeTests
{
    private const int Rows = 40;
    private const int Columns = 9;

    /// <summary>Cells that floats hold exactly, so that every type has the same numbers.</summary>
    private static readonly double[,] Data = Samples.Correlated(Rows, Columns, 3).Map((cell, _, _) => (float)cell);

    private static readonly SelectionOptions Four = new() { Count = 4 };

    [Fact]
    public void Every_type_of_matrix_gives_the_same_selection()
    {
        double[] doubles = Data.Flatten();
        float[] floats = [.. doubles.Select(cell => (float)cell)];
        float[,] rectangle = new float[Rows, Columns];
        Buffer.BlockCopy(floats, 0, rectangle, 0, sizeof(float) * floats.Length);

        AssertSelectsAsData(rectangle);
        AssertSelectsAsData(doubles.Chunk(Columns).ToArray());
        AssertSelectsAsData(floats.Chunk(Columns).ToArray());
        AssertSelectsAsData(Tensor.Create(doubles, [Rows, Columns]));
        AssertSelectsAsData(Tensor.Create(floats, [Rows, Columns]));
        AssertSelectsAsData(new TensorSpan<double>(doubles, [Rows, Columns]));
        AssertSelectsAsData(new TensorSpan<float>(floats, [Rows, Columns]));
        AssertSelectsAsData(new ReadOnlyTensorSpan<double>(doubles, [Rows, Columns]));
        AssertSelectsAsData(new ReadOnlyTensorSpan<float>(floats, [Rows, Columns]));
    }

    [Fact]
    public void A_sliced_or_transposed_tensor_is_read_through_its_strides()
    {
        double[,] framed = Samples.Tabulate(
            Rows + 2, Columns + 3, (i, j) => i is > 0 and <= Rows && j >= 3 ? Data[i - 1, j - 3] : double.NaN);
        double[,] transposed = Samples.Tabulate(Columns, Rows, (j, i) => Data[i, j]);

        AssertSelectsAsData(Tensor.Create(framed.Flatten(), [Rows + 2, Columns + 3]).Slice(1..^1, 3..));
        AssertSelectsAsData(Tensor.Transpose(Tensor.Create(transposed.Flatten(), [Columns, Rows])));
    }

    [Fact]
    public void Rectangular_arrays_and_tensors_are_not_copied()
    {
        float[,] rectangle = new float[2, 3];
        var tensor = Tensor.Create(new double[6], [2, 3]);
        MatrixView ofRectangle = new(rectangle), ofTensor = MatrixView.FromTensor(tensor);

        rectangle[1, 2] = 5;
        tensor[1, 2] = 7;

        Assert.Equal((5, 7), (ofRectangle[1, 2], ofTensor[1, 2]));
    }

    [Fact]
    public void What_is_not_a_matrix_is_refused()
    {
        AssertRefused("Row 2 has 1 values, but row 0 has 2", () => Selector.Select((double[][])[[1, 2], [3, 4], [5]]));
        AssertRefused("Row 1 is null", () => Selector.Select((double[][])[[1, 2], null!]));
        AssertRefused("The data is empty", () => Selector.Select(Array.Empty<double[]>()));
        AssertRefused("The data is empty", () => Selector.Select((float[][])[[], []]));
        AssertRefused("but this has 3", () => Selector.Select(Tensor.Create(new double[8], [2, 2, 2])));
        AssertRefused("but this has 1", () => Selector.Select(Tensor.Create(new float[8])));
        Assert.Throws<ArgumentNullException>(() => Selector.Select((Tensor<double>)null!));
        Assert.Throws<ArgumentNullException>(() => new MatrixView(null!).Rows);
    }

    private static void AssertSelectsAsData(Dataset data)
    {
        Selection expected = Selector.Select(Data, Four), actual = Selector.Select(data, Four);

        Assert.Equal(expected.Indices, actual.Indices);
        Expected.AssertClose(expected.VarianceExplained, actual.VarianceExplained, 1e-11);
    }

    private static void AssertRefused(string message, Func<object> call) =>
        Assert.Contains(message, Assert.Throws<InputException>(call).Message);
}
