using System.Globalization;
using System.Text.Json;
using LoadForecast.Core;

namespace LoadForecast.Formats.Interpretation;

/// <summary>A named set of reading options. Its file has them as they are typed, so that it can be written by hand.</summary>
public sealed record Layout(string Name, ReadingOptions Options)
{
    public const int LongestName = 100;

    private const int Version = 1;
    private const int LargestFile = 1 << 20;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>
    /// The options that one file was read with, for others like it. Those are other meters', so the id goes. Columns are known by
    /// their headings where those stay the same, so that a file with other columns is asked about and not misread.
    /// </summary>
    public static Layout Of(string name, ReadingOptions options, IReadOnlyList<ColumnReport> columns)
    {
        bool mayBeMeters =
            !columns.Any(column => column.Role == ColumnRole.Meter) && columns.Count(column => column.Role.HoldsReadings()) > 1;
        string Lasting(string key, ColumnRole role) =>
            int.TryParse(key.TrimStart('#'), CultureInfo.InvariantCulture, out int number)
            && columns.ElementAtOrDefault(number - 1)?.Name is { } heading
            && !heading.Any(char.IsDigit)
            && columns.Count(column => column.Name.Equals(heading, StringComparison.OrdinalIgnoreCase)) == 1
            && role != ColumnRole.Ignore
            && !(mayBeMeters && role.HoldsReadings())
                ? heading
                : key;

        Dictionary<string, ColumnRole> roles = [];
        foreach ((string key, ColumnRole role) in options.Columns)
        {
            roles[Lasting(key, role)] = role;
        }

        return new Layout(name, options with { MeterId = null, Columns = roles });
    }

    public static Layout Read(Stream content, string fileName)
    {
        InputException Fault(string problem, Exception? cause = null) => new($"{fileName} {problem}", cause);
        const string Remedy = "Download it from the portal again, or write one with inspect --save-layout.";
        LayoutFile? file;
        try
        {
            using var text = new StreamReader(content, leaveOpen: true);
            file = content.Length > LargestFile ? null : JsonSerializer.Deserialize<LayoutFile>(text.ReadToEnd(), Json);
        }
        catch (JsonException cause)
        {
            throw Fault($"is not a layout, or is damaged in line {cause.LineNumber + 1}. {Remedy}", cause);
        }

        if (file is not { Format: Version })
        {
            throw Fault(
                file?.Format > Version ? "is the layout of a newer version. Upgrade LoadForecast." : $"is not a layout. {Remedy}"
            );
        }

        return file.Options.Keys.Except(NamedOptions.All.Values.Select(option => option.Name)).FirstOrDefault() is { } unknown
            ? throw Fault($"has the unknown option {InputException.Quote(unknown)}. Correct or remove it.")
            : new Layout(
                file.Name,
                NamedOptions.Read(
                    setting => [.. file.Options.GetValueOrDefault(NamedOptions.All[setting].Name)?.OfType<string>() ?? []],
                    $"In {fileName}, "
                )
            );
    }

    /// <summary>The options that say anything, by their names.</summary>
    public Dictionary<string, string[]> Typed() =>
        NamedOptions
            .All.Select(option => (option.Value.Name, Values: NamedOptions.Write(Options, option.Key)))
            .Where(option => option.Values is not [])
            .ToDictionary();

    /// <summary>Its options, with each that is given here in place of its own. Roles add to its roles.</summary>
    public ReadingOptions With(ReadingOptions given) =>
        NamedOptions.Read(
            setting =>
                NamedOptions.Write(given, setting) is var said && (said is [] || setting is Setting.Columns or Setting.Registers)
                    ? [.. NamedOptions.Write(Options, setting), .. said]
                    : said,
            prefix: ""
        );

    public string ToJson() => $"{JsonSerializer.Serialize(new LayoutFile(Version, Name, Typed()), Json)}\n";

    private sealed record LayoutFile(int Format, string Name, Dictionary<string, string[]> Options);
}
