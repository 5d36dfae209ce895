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
        [Setting.Stamps] = new("stamps", "start|end", "Whether a time is the start or the end of its interval."),
        [Setting.DateOrder] = new(
            "date-order",
            "dmy|mdy",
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
        [Setting.Encoding] = new("encoding", "NAME", "The code page of text that is not Unicode, such as windows-1250."),
        [Setting.MeterId] = new("meter-id", "ID", "The id for a file's one meter."),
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
                .ToDictionary();

        return new ReadingOptions
        {
            TimeZone = Zone(Setting.TimeZone),
            FileTimeZone = Zone(Setting.FileTimeZone),
            Unit = Pick<EnergyUnit>(Setting.Unit),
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
            Columns = Roles(Setting.Columns),
            Registers = Roles(Setting.Registers),
        }.Checked();
    }

    private static KeyValuePair<string, ColumnRole> Role(string pair, string name, string values) =>
        pair.LastIndexOf('=') is > 0 and var at
            ? new(pair[..at].Trim(), Typed.Choice<ColumnRole>(pair[(at + 1)..], $"The role in {name}")!.Value)
            : throw new InputException($"{name} cannot be {InputException.Quote(pair)}. Write it as {name} {values}.");
}
