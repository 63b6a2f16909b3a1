using VarSel.Data;
using static VarSel.Tests.Instruments;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public class CubeTests
{
    [Fact]
    public void Any_axis_of_any_array_gives_the_other_axes_as_rows_in_C_order()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            int[] shape = [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Next(1, 5))];
            (int axis, bool isFortran) = (random.Next(shape.Length), trial % 2 == 0);
            IEnumerable<double> stored = isFortran
                ? Indices([.. Enumerable.Reverse(shape)]).Select(index => Digits(Enumerable.Reverse(index)))
                : Indices(shape).Select(Digits);
            byte[] file = Npy(random.GetItems(["<f8", ">f4", "<i4"], 1)[0], shape, isFortran, stored);
            var options = new ReadOptions { VariableAxis = trial % 3 == 0 ? axis - shape.Length : axis };

            Table table = trial % 5 == 0 ? ReadPipe(Gzip(file), options) : Read(file, options);

            Assert.Equal(shape[axis], table.Columns);
            Assert.Equal(
                Indices([.. shape[..axis], .. shape[(axis + 1)..], shape[axis]])
                    .Select(index => Digits([.. index[..axis], index[^1], .. index[axis..^1]])),
                table.Values.ToArray());
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(14)]
    [InlineData(50)]
    [InlineData(170)]
    public void Cells_come_in_C_order_however_small_the_slabs(int slabBytes)
    {
        int[] shape = [3, 5, 7];
        foreach (int[] nesting in Indices([3, 3, 3]).Where(axes => axes.Distinct().Count() == 3))
        {
            IEnumerable<double> stored = Indices([.. nesting.Select(axis => shape[axis])])
                .Select(index => Digits(Enumerable.Range(0, 3).Select(axis => index[Array.IndexOf(nesting, axis)])));
            using var cells = new ReorderedCells(
                new MemoryStream(Encode(stored, "<u2")), new(new('u', 2), [3, 5, 7], nesting), slabBytes);
            using var copy = new MemoryStream();

            cells.CopyTo(copy);

            Assert.Equal(Encode(Indices(shape).Select(Digits), "<u2"), copy.ToArray());
        }
    }

    [Fact]
    public void Boxes_of_whole_grains_cover_each_cell_once()
    {
        long[] shape = [5, 7, 9];
        foreach (long budget in (long[])[1, 30, 100, 1000])
        {
            List<Box> boxes = [.. Box.Cover(shape, budget, grain: [2, 3, 4])];
            IEnumerable<int> cells = boxes.Select(box => box.RunsIn(shape))
                .SelectMany(runs => runs.Offsets.SelectMany(offset => Enumerable.Range((int)offset, runs.Length)));

            Assert.Equal(Enumerable.Range(0, 5 * 7 * 9), cells.Order());
            Assert.All(boxes, box => Assert.InRange(box.Cells, 1, Math.Max(24, budget)));
            Assert.All(boxes, box => Assert.Equal(0, (box.Start[0] % 2) + (box.Start[1] % 3) + (box.Start[2] % 4)));
        }
    }

    [Fact]
    public void A_cube_is_announced_with_the_way_to_another_axis()
    {
        byte[] file = Npy("<u2", [2, 3, 4], isFortran: false, Indices([2, 3, 4]).Select(Digits));

        Assert.Matches("2 × 3 × 4 array .* 4 variables along axis 2.*VariableAxis", Read(file).Notes());
        Assert.Contains("has no axis 3", Refusal(file, new() { VariableAxis = 3 }));
        Assert.Contains("ReadOptions.VariableAxis alone", Refusal(file, new() { Transpose = true }));
    }

    [Fact]
    public void Records_are_a_table_with_their_own_names_and_labels()
    {
        Table table = ReadFixture("records.npy");

        Assert.StartsWith("flow scan[0] scan[1] / 11 12 13 / 21 22 23", table.Picture());
        Assert.Equal(["text", "dates or times", "an ID"], table.Description.LeftOut.Select(column => column.Reason));
        Assert.EndsWith(
            "e,2024-05-06T07:08:09,5",
            Labels(Fixture("Instruments/records.npy"), new() { Id = "lot,when,id" }));
    }
}
