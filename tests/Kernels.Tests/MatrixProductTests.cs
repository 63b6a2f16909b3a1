namespace VarSel.Tests;

public sealed class MatrixProductTests : Twins
{
    private static readonly (int Rows, int Columns)[] Shapes =
        [(1, 1), (2, 3), (5, 11), (7, 12), (3, 13), (9, 24), (4, 25), (257, 49), (600, 5), (30, 401)];

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_gram_product_of_centred_rows_matches_a_plain_loop(int bits)
    {
        Cpu cpu = NewCpu(bits);
        foreach ((int rows, int columns) in Shapes)
        {
            double[,] x = Samples.Gaussian(rows, columns, rows);
            double[] origin =
                Vector(columns, 1), shift = Vector(columns, 2), scale = [.. origin.Select(o => o > 0 ? 0.5 : 0.25)];
            double[,] centred = x.Map((value, _, j) => ((value - origin[j]) * scale[j]) + shift[j]);
            var centring = new Centring(origin, scale, shift);
            Matrix gram = Undefined(columns, columns), transposed = Undefined(columns, rows);

            cpu.Matrices.AddGram(Native(x).View, centring, gram, overwrite: true);
            cpu.Matrices.AddGram(Native(Transpose(x)).View.Transposed, centring, gram, overwrite: false);
            cpu.CentreTransposed(Native(x).View, centring, transposed);

            AssertClose(Product(centred, centred).Map((cell, _, _) => 2 * cell), gram, 20 * rows, upperOnly: true);
            AssertClose(Transpose(centred), transposed, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void General_and_triangular_products_match_plain_loops(int bits)
    {
        Cpu cpu = NewCpu(bits);
        foreach ((int depth, int rows) in Shapes)
        {
            double[,] a = Samples.Gaussian(depth, rows, 1), b = Samples.Gaussian(depth, depth + 2, 2);
            double[,] upper = b.Map((value, i, j) => j < i ? 0 : value);
            double[,] lower = b.Map((value, i, j) => j < i ? -value : 0);
            Matrix c = Undefined(rows, depth + 2);

            cpu.Matrices.Multiply(Native(a).View, Native(upper).View, c, ProductShape.UpperTriangularB);
            cpu.Matrices.Subtract(Native(a).View, Native(lower).View, c);

            AssertClose(Product(a, b), c, depth);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_inverse_factor_inverts(int bits)
    {
        Cpu cpu = NewCpu(bits);
        foreach (int n in (int[])[1, 5, 96, 97, 230])
        {
            double[,] x = Samples.Gaussian(n, n, n), c = Product(x, x).Map((cell, _, _) => cell / n);
            Matrix w = Undefined(n, n);

            Cholesky.InvertFactor(cpu, Native(c.Map((cell, i, j) => j < i ? double.NaN : cell)), 1, w);

            double[,] factor = c.Map((_, i, j) => w[i, j]), ridged = c.Map((cell, i, j) => i == j ? cell + 1 : cell);
            AssertClose(c.Map((_, i, j) => i == j ? 1 : 0), Native(Product(Product(factor, factor), ridged)), n);
        }
    }

    [Fact]
    public void Cholesky_finds_the_first_block_that_is_not_positive_definite()
    {
        Matrix c = Native(Samples.Tabulate(200, 200, (i, j) => i == j ? 1 : (i, j) == (3, 150) ? 1.01 : 0));

        Assert.Equal(150, Cholesky.Factor(NewCpu(256), c));
    }
}
