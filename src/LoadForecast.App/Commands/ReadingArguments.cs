using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.App.Commands;

/// <summary>The options that say how files are to be read. Every command that reads meter files has them all.</summary>
internal sealed class ReadingArguments
{
    private static readonly Dictionary<Setting, (string Name, string Values, string Help)> Settings = new()
    {
        [Setting.TimeZone] = (
            "--timezone",
            "IANA",
            "The meters' time zone, or a fixed offset such as UTC+10. It sets local days, which are UTC if it is not given, and is the zone of times without an offset."
        ),
        [Setting.FileTimeZone] = ("--file-timezone", "IANA", "The zone of the files' times, where that is not the meters' own."),
        [Setting.Unit] = ("--unit", "kwh|wh|mwh|kw|w|mw", "The unit of the values."),
        [Setting.Stamps] = ("--stamps", "start|end", "Whether a time is the start or the end of its interval."),
        [Setting.DateOrder] = (
            "--date-order",
            "dmy|mdy",
            "Whether 01/02/2024 has the day or the month first. ymd is for years of two digits in front."
        ),
        [Setting.Decimals] = ("--decimals", "point|comma", "The decimal mark."),
        [Setting.Interval] = ("--interval", "MINUTES", "How long a reading is, where the file cannot show it."),
        [Setting.Values] = ("--values", "interval|cumulative", "Whether values are energy per interval or reads of a register."),
        [Setting.SkippedHour] = ("--skipped-hour", "drop", "Leave out values in the hour that the clocks skip."),
        [Setting.TemperatureUnit] = (
            "--temperature-unit",
            "celsius|fahrenheit|kelvin",
            "The unit of a weather file's temperatures."
        ),
        [Setting.Encoding] = ("--encoding", "NAME", "The code page of text that is not Unicode, such as windows-1250."),
        [Setting.MeterId] = ("--meter-id", "ID", "The id for a file's one meter."),
        [Setting.Columns] = (
            "--column",
            "NAME=ROLE",
            $"What a column holds, by its name or number: {Choices<ColumnRole>()}. May be repeated."
        ),
        [Setting.Registers] = (
            "--register",
            "LABEL=import|export|net|ignore",
            "What the rows with a label hold, or a block such as 'block 2'. May be repeated."
        ),
    };

    private readonly Dictionary<Setting, Option<string[]>> _options = Settings.ToDictionary(
        setting => setting.Key,
        setting => new Option<string[]>(setting.Value.Name) { Description = setting.Value.Help, HelpName = setting.Value.Values }
    );

    private readonly Option<string> _channel = new("--channel")
    {
        Description = "Energy taken from the grid, energy sent to it, or the first less the second. import if not given.",
        HelpName = "import|export|net",
    };

    public IEnumerable<Option> Options => [.. _options.Values, _channel];

    /// <summary>The options that answer a question or overrule an assumption, as they are typed.</summary>
    public static string Usage(Setting setting) =>
        setting switch
        {
            Setting.SkippedHour => $"{Usage(Setting.FileTimeZone)} or --skipped-hour drop",
            _ => $"{Settings[setting].Name} {Settings[setting].Values}",
        };

    public Channel Channel(ParseResult parsed) =>
        Choice<Channel>(parsed.GetValue(_channel), _channel.Name) ?? Core.Metering.Channel.Import;

    public ReadingOptions Read(ParseResult parsed)
    {
        string[] All(Setting setting) => parsed.GetValue(_options[setting]) ?? [];
        string? One(Setting setting) =>
            All(setting).Distinct().Count() > 1
                ? throw new InputException($"{Settings[setting].Name} is given twice. Keep one.")
                : All(setting).FirstOrDefault();
        string? Zone(Setting setting) => One(setting) is { } name ? TimeZones.Named(name).Id : null;
        T? Pick<T>(Setting setting)
            where T : struct, Enum => Choice<T>(One(setting), Settings[setting].Name);
        Dictionary<string, ColumnRole> Roles(Setting setting) =>
            All(setting).Select(pair => Role(pair, setting)).Reverse().DistinctBy(pair => pair.Key).ToDictionary();

        return new ReadingOptions
        {
            TimeZone = Zone(Setting.TimeZone),
            FileTimeZone = Zone(Setting.FileTimeZone),
            Unit = Pick<EnergyUnit>(Setting.Unit),
            Stamps = Pick<StampSide>(Setting.Stamps),
            DateOrder = Pick<DateOrder>(Setting.DateOrder),
            Decimals = Pick<DecimalMark>(Setting.Decimals),
            Interval = One(Setting.Interval) is { } minutes ? Typed.Number<int>(minutes, Settings[Setting.Interval].Name) : null,
            Values = Pick<ValueKind>(Setting.Values),
            SkippedHour = Pick<SkippedHour>(Setting.SkippedHour),
            TemperatureUnit = Pick<TemperatureUnit>(Setting.TemperatureUnit),
            Encoding = One(Setting.Encoding),
            MeterId = One(Setting.MeterId),
            Columns = Roles(Setting.Columns),
            Registers = Roles(Setting.Registers),
        }.Checked();
    }

    private static KeyValuePair<string, ColumnRole> Role(string pair, Setting setting) =>
        pair.LastIndexOf('=') is > 0 and var at
            ? new(pair[..at].Trim(), Choice<ColumnRole>(pair[(at + 1)..], $"The role in {Settings[setting].Name}")!.Value)
            : throw new InputException(
                $"{Settings[setting].Name} cannot be {InputException.Quote(pair)}. Write it as {Usage(setting)}."
            );

    private static T? Choice<T>(string? text, string name)
        where T : struct, Enum =>
        text is null ? null
        : text.Trim().All(char.IsLetter) && Enum.TryParse(text, ignoreCase: true, out T value) ? value
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Choose one of {Choices<T>()}.");

    private static string Choices<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant();
}
