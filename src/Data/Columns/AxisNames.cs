using System.Globalization;

namespace VarSel.Data;

/// <summary>Reads the axis values in names such as "656.3", "187.836nm" and "NIR.900 nm".</summary>
internal static class AxisNames
{
    private static readonly string[] Units =
        ["nm", "um", "µm", "μm", "cm-1", "cm^-1", "cm⁻¹", "1/cm", "å", "ev", "kev", "hz", "khz", "thz", "ppm", "m/z"];

    /// <summary>The axis that the names give, if all of them do.</summary>
    public static double[]? Parse(IReadOnlyList<string> names)
    {
        double[] axis = new double[names.Count];
        (string Prefix, string Unit) form = ("", "");
        for (int i = 0; i < axis.Length; i++)
        {
            if (!TrySplit(names[i], out string prefix, out axis[i], out string unit)
                || (i > 0 && form != (prefix, unit)))
            {
                return null;
            }

            form = (prefix, unit);
        }

        // R writes 900 as X900, but v1, v2 and sensor101, sensor102 only count.
        bool isCounter = form.Prefix != "" && form.Unit == ""
            && (axis.Min() < 100 || axis.All(double.IsInteger) && form.Prefix != "X");
        return isCounter ? null : axis;
    }

    /// <summary>The value of a name that is a number, with or without a unit.</summary>
    public static double? Position(string name) =>
        TrySplit(name, out string prefix, out double value, out _) && prefix == "" ? value : null;

    /// <summary>As <see cref="Position"/>, but a word may come first if a unit follows.</summary>
    public static double? Value(string name) =>
        TrySplit(name, out string prefix, out double value, out string unit) && (prefix == "" || unit != "")
            ? value
            : null;

    private static bool TrySplit(string name, out string prefix, out double value, out string unit)
    {
        ReadOnlySpan<char> text = name.AsSpan().TrimEnd(" )]");
        unit = "";
        if (text.Length > 0 && (!char.IsAsciiDigit(text[^1]) || text.EndsWith("-1")))
        {
            foreach (string known in Units)
            {
                if (known.Length > unit.Length && text.EndsWith(known, StringComparison.OrdinalIgnoreCase))
                {
                    unit = known;
                }
            }
        }

        text = text[..^unit.Length].TrimEnd(" _([");
        int start = text is ['-' or '+', ..] ? 0 : Math.Max(0, text.IndexOfAnyInRange('0', '9'));
        prefix = text[..start].ToString();
        string number = text[start..].ToString().Replace(',', '.');
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
