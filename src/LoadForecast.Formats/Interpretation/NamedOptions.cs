using LoadForecast.Core;
using LoadForecast.Core.Time;

namespace LoadForecast.Formats.Interpretation;

public sealed record NamedOption(string Name, string Values, string Help);

/// <summary>The reading options as they are typed, on the command line and in the API's query strings.</summary>
public static class NamedOptions
{
    public static readonly IReadOnlyDictionary<Setting, NamedOption> All = new Dictionary<Setting, NamedOption>
    {
        [Setting.TimeZone] = new(
            "timezone",
            "IANA",
            "The meters' time zone, or a fixed offset such as UTC+10. It sets local days, which are UTC if it is not given, and is the zone of times without an offset."
        ),
        [Setting.FileTimeZone] = new("file-timezone", "IANA", "The zone of the files' times, where that is not the meters' own."),
        [Setting.Unit] = new("unit", "kwh|wh|mwh|kw|w|mw", "The unit of the values."),
        [Setting.Factor] = new("factor", "NUMBER", "What a table's values are multiplied by to be in that unit, such as 1000."),
        [Setting.Stamps] = new("stamps", "start|end", "Whether a time is the start or the end of its interval."),
        [Setting.DateOrder] = new(
            "date-order",
            "dmy|mdy|ymd",
            "Whether 01/02/2024 has the day or the month first. ymd is for years of two digits in front."
        ),
        [Setting.Decimals] = new("decimals", "point|comma", "The decimal mark."),
        [Setting.Interval] = new("interval", "MINUTES", "How long a reading is, where the file cannot show it."),
        [Setting.Values] = new("values", "interval|cumulative", "Whether values are energy per interval or reads of a register."),
        [Setting.SkippedHour] = new("skipped-hour", "drop", "Leave out values in the hour that the clocks skip."),
        [Setting.TemperatureUnit] = new(
            "temperature-unit",
            "celsius|fahrenheit|kelvin",
            "The unit of a weather file's temperatures."
        ),
        [Setting.CloudUnit] = new("cloud-unit", "percent|oktas|tenths|fraction", "The unit of a weather file's cloud cover."),
        [Setting.Encoding] = new(
            "encoding",
            "NAME",
            "The encoding of text, such as windows-1250. A byte order mark goes before it."
        ),
        [Setting.MeterId] = new("meter-id", "ID", "The id for a file's one meter."),
        [Setting.HeaderRow] = new("header-row", "LINE", "The line of a table's header, or 0 if it has none."),
        [Setting.Columns] = new(
            "column",
            "NAME=ROLE",
            $"What a column holds, by its name or number: {Typed.Choices<ColumnRole>()}. May be repeated."
        ),
        [Setting.Registers] = new(
            "register",
            "LABEL=import|export|net|ignore",
            "What the rows with a label hold, or a block such as 'block 2'. May be repeated."
        ),
    };

    /// <param name="all">What was given for a setting.</param>
    /// <param name="prefix">What comes before a name where it was typed.</param>
    public static ReadingOptions Read(Func<Setting, string[]> all, string prefix)
    {
        string Name(Setting setting) => prefix + All[setting].Name;
        string? One(Setting setting) =>
            all(setting).Distinct().Count() > 1
                ? throw new InputException($"{Name(setting)} is given twice. Keep one.")
                : all(setting).FirstOrDefault();
        string? Zone(Setting setting) => One(setting) is { } name ? TimeZones.Named(name).Id : null;
        T? Pick<T>(Setting setting)
            where T : struct, Enum => Typed.Choice<T>(One(setting), Name(setting));
        Dictionary<string, ColumnRole> Roles(Setting setting) =>
            all(setting)
                .Select(pair => Role(pair, Name(setting), All[setting].Values))
                .Reverse()
                .DistinctBy(pair => pair.Key)
                .Reverse()
                .ToDictionary();

        return new ReadingOptions
        {
            TimeZone = Zone(Setting.TimeZone),
            FileTimeZone = Zone(Setting.FileTimeZone),
            Unit = Pick<EnergyUnit>(Setting.Unit),
            Factor = One(Setting.Factor) is { } factor ? Typed.Number<double>(factor, Name(Setting.Factor)) : null,
            Stamps = Pick<StampSide>(Setting.Stamps),
            DateOrder = Pick<DateOrder>(Setting.DateOrder),
            Decimals = Pick<DecimalMark>(Setting.Decimals),
            Interval = One(Setting.Interval) is { } minutes ? Typed.Number<int>(minutes, Name(Setting.Interval)) : null,
            Values = Pick<ValueKind>(Setting.Values),
            SkippedHour = Pick<SkippedHour>(Setting.SkippedHour),
            TemperatureUnit = Pick<TemperatureUnit>(Setting.TemperatureUnit),
            CloudUnit = Pick<CloudUnit>(Setting.CloudUnit),
            Encoding = One(Setting.Encoding),
            MeterId = One(Setting.MeterId),
            HeaderRow = One(Setting.HeaderRow) is { } line ? Typed.Number<int>(line, Name(Setting.HeaderRow)) : null,
            Columns = Roles(Setting.Columns),
            Registers = Roles(Setting.Registers),
        }.Checked();
    }

    /// <summary>What would be typed for a setting, so that <see cref="Read"/> gives it back.</summary>
    public static string[] Write(ReadingOptions options, Setting setting)
    {
        static string Word(Enum? choice) => $"{choice}".ToLowerInvariant();
        static string[] Roles(IReadOnlyDictionary<string, ColumnRole> roles) =>
            [.. roles.Select(role => $"{role.Key}={Word(role.Value)}")];

        string?[] values = setting switch
        {
            Setting.TimeZone => [options.TimeZone],
            Setting.FileTimeZone => [options.FileTimeZone],
            Setting.Unit => [Word(options.Unit)],
            Setting.Factor => [$"{options.Factor}"],
            Setting.Stamps => [Word(options.Stamps)],
            Setting.DateOrder => [Word(options.DateOrder)],
            Setting.Decimals => [Word(options.Decimals)],
            Setting.Interval => [$"{options.Interval}"],
            Setting.Values => [Word(options.Values)],
            Setting.SkippedHour => [Word(options.SkippedHour)],
            Setting.TemperatureUnit => [Word(options.TemperatureUnit)],
            Setting.CloudUnit => [Word(options.CloudUnit)],
            Setting.Encoding => [options.Encoding],
            Setting.MeterId => [options.MeterId],
            Setting.HeaderRow => [$"{options.HeaderRow}"],
            Setting.Columns => [.. Roles(options.Columns)],
            Setting.Registers => [.. Roles(options.Registers)],
            _ => throw new ArgumentOutOfRangeException(nameof(setting)),
        };
        return [.. values.OfType<string>().Where(value => value != "")];
    }

    private static KeyValuePair<string, ColumnRole> Role(string pair, string name, string values) =>
        pair.LastIndexOf('=') is > 0 and var at
            ? new(pair[..at].Trim(), Typed.Choice<ColumnRole>(pair[(at + 1)..], $"The role in {name}")!.Value)
            : throw new InputException($"{name} cannot be {InputException.Quote(pair)}. Write it as {name} {values}.");
}
