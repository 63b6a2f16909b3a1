using System.Globalization;
using System.Numerics.Tensors;

namespace VarSel.Data;

/// <summary>
/// Optical emission from a run of wafers. Each species has a fixed spectrum, and a density that steps at the etch
/// endpoint, drifts as the chamber ages and wanders at random. It is a plausible shape, not a model of any chemistry.
/// </summary>
internal sealed class EtchSpectra : IRowModel
{
    private const double Shortest = 200;
    private const double Longest = 900;
    private const int SpectraPerWafer = 55;
    private const double DarkCounts = 100;
    private const double ReadNoise = 3;

    // Each spectrum keeps this share of the last one's random excursion.
    private const double Memory = 0.9;
    private const double Wander = 0.08;

    /// <summary>Lines in nm, and the relative change at the endpoint: products fade and reactants recover.</summary>
    private static readonly (double[] Lines, double Step)[] Chemistry =
    [
        ([696.5, 706.7, 738.4, 750.4, 763.5, 772.4, 794.8, 801.5, 811.5, 826.5, 842.5], 0.02), // Ar
        ([623.9, 634.9, 685.6, 690.2, 703.7, 712.8, 739.9], 0.5), // F
        ([615.8, 777.2, 844.6], 0.3), // O
        ([434.0, 486.1, 656.3], 0.1), // H
        ([283.3, 297.7, 451.1, 483.5, 519.8, 561.0, 608.0], -0.6), // CO
        ([436.8, 440.1, 443.0], -0.7), // SiF
        ([245.8, 248.8, 251.9, 255.1, 259.5, 262.9, 271.1, 275.0], 0.2), // CF2
        ([315.9, 337.1, 357.7, 380.5], -0.1), // N2
    ];

    private readonly SeededRandom random;
    private readonly long rows;
    private readonly Emitter[] emitters;
    private long index;
    private double endpoint;

    public EtchSpectra(long rows, int columns, SeededRandom random)
    {
        this.rows = rows;
        this.random = random;
        double pitch = (Longest - Shortest) / Math.Max(1, columns - 1);
        double[] axis = [.. Enumerable.Range(0, columns).Select(channel => Shortest + (channel * pitch))];
        string format = pitch < 0.002 ? "F5" : "F3";
        Names = [.. axis.Select(wavelength => wavelength.ToString(format, CultureInfo.InvariantCulture) + "nm")];

        // A coarse instrument has a wide slit, so that no line falls between its channels.
        double width = Math.Max(0.5, 0.6 * pitch);
        emitters =
        [
            .. Chemistry.Select(species => NewEmitter(axis, species.Lines, width, 12_000, species.Step)),
            NewEmitter(axis, [480], 140, 400, -0.05),
        ];
    }

    public string[] Names { get; }

    public void Draw(Span<double> row)
    {
        if (index % SpectraPerWafer == 0)
        {
            endpoint = random.Uniform(0.6, 0.8);
        }

        double phase = index % SpectraPerWafer / (double)SpectraPerWafer;
        double cleared = 1 / (1 + Math.Exp((endpoint - phase) / 0.03));
        double age = index++ / (double)rows;
        double power = 1 + (0.02 * random.Normal());

        row.Clear();
        foreach (Emitter emitter in emitters)
        {
            emitter.Excursion = (Memory * emitter.Excursion) + (Math.Sqrt(1 - (Memory * Memory)) * random.Normal());
            double change = (emitter.Drift * age) + (Wander * emitter.Excursion);
            double density = (1 + (emitter.Step * cleared)) * Math.Exp(change);
            TensorPrimitives.MultiplyAdd(emitter.Spectrum, power * density, row, row);
        }

        foreach (ref double counts in row)
        {
            double noise = Math.Sqrt(counts + (ReadNoise * ReadNoise)) * random.Normal();
            counts = Math.Round(100 * (DarkCounts + counts + noise)) / 100;
        }
    }

    private Emitter NewEmitter(double[] axis, double[] lines, double width, double brightest, double step)
    {
        double[] spectrum = new double[axis.Length];
        foreach (double line in lines)
        {
            double height = brightest * random.Uniform(0.1, 1);
            for (int channel = 0; channel < axis.Length; channel++)
            {
                double distance = (axis[channel] - line) / width;
                spectrum[channel] += height * Math.Exp(-0.5 * distance * distance);
            }
        }

        return new(spectrum, step, random.Uniform(-0.25, 0.15));
    }

    private sealed record Emitter(double[] Spectrum, double Step, double Drift)
    {
        public double Excursion { get; set; }
    }
}
