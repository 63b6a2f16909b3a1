using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// The symmetric tridiagonal eigenproblem by implicit QR steps with Wilkinson's shift (Golub and Van Loan, 8.3).
/// Lanczos needs it at every step, without allocating and mostly for one component of each eigenvector, which no
/// library offers.
/// </summary>
internal static class Tridiagonal
{
    /// <summary>Replaces the diagonal by the eigenvalues, in no order, and destroys the off-diagonal.</summary>
    /// <param name="diagonal">n numbers.</param>
    /// <param name="coupling">At least n − 1 numbers.</param>
    /// <param name="vectors">
    /// n rows that undergo the same rotations. From some columns of the identity, row i becomes those components of
    /// eigenvector i.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Diagonalize(Span<double> diagonal, Span<double> coupling, Matrix vectors)
    {
        double size = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            size = Math.Max(size, Math.Abs(diagonal[i]) + (i > 0 ? Math.Abs(coupling[i - 1]) : 0));
        }

        for (int last = diagonal.Length - 1; last > 0;)
        {
            int first = last;
            while (first > 0 && Math.Abs(coupling[first - 1]) > Rounding.Epsilon * size)
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else
            {
                ChaseBulge(diagonal, coupling, vectors, first, last);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ChaseBulge(Span<double> d, Span<double> e, Matrix vectors, int first, int last)
    {
        double half = (d[last - 1] - d[last]) / 2, corner = e[last - 1];
        double shift = d[last] - (corner * (corner / (half + Math.CopySign(double.Hypot(half, corner), half))));
        double x = d[first] - shift, bulge = e[first];
        for (int i = first; i < last; i++)
        {
            double length = Math.Sqrt((x * x) + (bulge * bulge));
            (double c, double s) = length > 0 ? (x / length, bulge / length) : (1, 0);
            if (i > first)
            {
                e[i - 1] = length;
            }

            double mixed = (s * (d[i + 1] - d[i])) + (2 * c * e[i]);
            d[i] += s * mixed;
            d[i + 1] -= s * mixed;
            x = e[i] = (c * mixed) - e[i];
            if (i + 1 < last)
            {
                bulge = s * e[i + 1];
                e[i + 1] *= c;
            }

            Span<double> upper = vectors.Row(i), lower = vectors.Row(i + 1);
            for (int j = 0; j < upper.Length; j++)
            {
                (upper[j], lower[j]) = ((c * upper[j]) + (s * lower[j]), (c * lower[j]) - (s * upper[j]));
            }
        }
    }
}
