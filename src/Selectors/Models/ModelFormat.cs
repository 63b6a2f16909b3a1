using System.Buffers.Binary;
using System.Globalization;
using System.IO.Hashing;
using System.Text;
using System.Text.Json;

namespace VarSel.Selectors;

/// <summary>
/// The model file, as docs/file-formats.md describes it. Every version that was released must stay readable.
/// </summary>
internal static class ModelFormat
{
    private const string Format = "varsel-model";
    private const int Version = 1;

    public static void Write(ModelContents model, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteNumber("rows", model.Rows);
        json.WriteBoolean("standardized", model.IsStandardized);
        json.WriteNumber("varianceExplained", model.VarianceExplained);
        WriteArray(json, "indices", model.Indices, json.WriteNumberValue);
        WriteArray(json, "names", model.Names, name => json.WriteStringValue(name));
        WriteArray(json, "means", model.Means, json.WriteNumberValue);
        WriteArray(json, "standardDeviations", model.StandardDeviations, json.WriteNumberValue);
        WriteArray(json, "rSquared", model.RSquared, json.WriteNumberValue);
        WriteArray(json, "residualStandardDeviations", model.ResidualStandardDeviations, json.WriteNumberValue);
        json.WriteStartArray("coefficients");
        for (int t = 0; t < model.Indices.Length; t++)
        {
            WriteArray(json, null, model.Map.Coefficients(t).ToArray(), json.WriteNumberValue);
        }

        json.WriteEndArray();
        json.WriteString("checksum", Checksum(model));
        json.WriteEndObject();
    }

    public static ModelContents Read(Stream stream, string source)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(stream, new() { AllowDuplicateProperties = false });
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format)
                || format.ToString() != Format)
            {
                throw new InputException($"{source} is not a VarSel model: it lacks \"format\": \"{Format}\".");
            }

            int version = Field(root, "version", cell => cell.GetInt32());
            return version switch
            {
                Version => ReadVersion1(root),
                > Version => throw new InputException(
                    $"{source} has format version {version}, from a newer VarSel. This one reads up to version " +
                    $"{Version}: upgrade it."),
                _ => throw new InvalidDataException($"there is no format version {version}"),
            };
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{source} is damaged or is not a model: its JSON is broken or cut short at line " +
                $"{error.LineNumber + 1}.", error);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException)
        {
            throw new InputException($"{source} is damaged: {error.Message.TrimEnd('.')}.", error);
        }
    }

    private static ModelContents ReadVersion1(JsonElement root)
    {
        string[] names = Field(
            root, "names", cell => Items(cell, null, item => item.GetString() ?? throw new FormatException()));
        int[] indices = Field(root, "indices", cell => Items(cell, null, item => item.GetInt32()));
        if (indices.Length == 0 || indices.Any(index => (uint)index >= names.Length)
            || indices.Distinct().Count() < indices.Length)
        {
            throw new InvalidDataException($"\"indices\" must be distinct positions among the {names.Length} names");
        }

        double[][] coefficients = Field(root, "coefficients", cell => Items(cell, indices.Length, PerVariable));
        var model = new ModelContents(names, indices, Field(root, "means", PerVariable))
        {
            StandardDeviations = Field(root, "standardDeviations", PerVariable),
            RSquared = Field(root, "rSquared", PerVariable),
            ResidualStandardDeviations = Field(root, "residualStandardDeviations", PerVariable),
            VarianceExplained = Field(root, "varianceExplained", Number),
            IsStandardized = Field(root, "standardized", cell => cell.GetBoolean()),
            Rows = Field(root, "rows", cell => cell.GetInt64()),
        };
        for (int t = 0; t < indices.Length; t++)
        {
            coefficients[t].CopyTo(model.Map.Coefficients(t));
        }

        return Field(root, "checksum", cell => cell.GetString()) == Checksum(model)
            ? model
            : throw new InvalidDataException("its contents do not match its checksum, so a value was changed");

        double[] PerVariable(JsonElement cell) => Items(cell, names.Length, Number);
    }

    private static T Field<T>(JsonElement root, string name, Func<JsonElement, T> read)
    {
        try
        {
            return root.TryGetProperty(name, out JsonElement cell)
                ? read(cell)
                : throw new InvalidDataException($"\"{name}\" is missing");
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            throw new InvalidDataException($"\"{name}\" has the wrong length, or a value of the wrong kind", error);
        }
    }

    private static T[] Items<T>(JsonElement array, int? length, Func<JsonElement, T> read) =>
        length is null || array.GetArrayLength() == length
            ? [.. array.EnumerateArray().Select(read)]
            : throw new FormatException();

    private static double Number(JsonElement cell) =>
        cell.GetDouble() is var value && double.IsFinite(value) ? value : throw new FormatException();

    private static void WriteArray<T>(Utf8JsonWriter json, string? name, T[] items, Action<T> write)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        Array.ForEach(items, write);
        json.WriteEndArray();
        json.Flush();
    }

    /// <summary>A hash of the values and not of the text, so that reformatting the JSON is harmless.</summary>
    private static string Checksum(ModelContents model)
    {
        var hash = new XxHash64();
        Append([model.Rows, model.IsStandardized ? 1 : 0, model.VarianceExplained, .. model.Indices]);
        foreach (string name in model.Names)
        {
            hash.Append(Encoding.UTF8.GetBytes(name + "\0"));
        }

        Append([.. model.Means, .. model.StandardDeviations, .. model.RSquared, .. model.ResidualStandardDeviations]);
        for (int t = 0; t < model.Indices.Length; t++)
        {
            Append(model.Map.Coefficients(t));
        }

        return hash.GetCurrentHashAsUInt64().ToString("x16", CultureInfo.InvariantCulture);

        void Append(ReadOnlySpan<double> values)
        {
            Span<byte> bytes = stackalloc byte[sizeof(double)];
            foreach (double value in values)
            {
                // Some JSON tools drop the sign of −0.
                BinaryPrimitives.WriteDoubleLittleEndian(bytes, value == 0 ? 0 : value);
                hash.Append(bytes);
            }
        }
    }
}
