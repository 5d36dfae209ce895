using System.CommandLine;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using NodaTime;

namespace LoadForecast.App.Commands;

/// <summary>A command that reads meter files together with their weather, holidays and attributes.</summary>
internal abstract class DatasetCommand : MeterFileCommand
{
    private readonly Option<string[]> _weather = new("--weather")
    {
        Description =
            "Recorded weather: times, perhaps a location, and any of temperature, humidity, wind, sunshine and cloud cover. May be repeated.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> _holidays = new(HolidayArguments.Name)
    {
        Description = "A table of dates, a region code such as GB-ENG, AU-NSW or US, or one date. May be repeated.",
        HelpName = "FILE|REGION|DATE",
    };
    private readonly Option<string> _attributes = Text(
        "--attributes",
        "FILE",
        "A table of meter ids and a column per attribute, such as the tariff, location, supply_from, supply_to and annual_kwh."
    );

    private readonly QualityArguments _quality = new();

    protected DatasetCommand(string name, string description, string outHelp)
        : base(name, description, outHelp) => Array.ForEach<Option>([_weather, _holidays, _attributes, .. _quality.Options], Add);

    protected static Option<string> Text(string name, string value, string help) =>
        new(name) { Description = help, HelpName = value };

    protected static LocalDate? Date(ParseResult parsed, Option<string> option) =>
        Typed.Date(parsed.GetValue(option), option.Name);

    protected OutputFile Output(ParseResult parsed) => new(parsed.GetValue(Out), Inputs(parsed));

    /// <summary>The files that no output may overwrite.</summary>
    protected virtual IEnumerable<string> Inputs(ParseResult parsed) =>
        [
            .. Files(parsed),
            .. Holidays(parsed).Where(File.Exists),
            .. WeatherFiles(parsed),
            .. new[] { parsed.GetValue(_attributes) }.OfType<string>(),
        ];

    /// <param name="forecasts">Files of weather forecasts.</param>
    /// <param name="issuedAt">When those that do not say were issued. Without it, they are refused.</param>
    protected Dataset ReadData(
        ParseResult parsed,
        CancellationToken cancellation,
        string[]? forecasts = null,
        Instant? issuedAt = null
    )
    {
        ReadingOptions options = Reading.Read(parsed);
        DateTimeZone zone = Zone(parsed);
        Channel channel = Reading.Channel(parsed);
        Action<Meter[], LocalCalendar> screen = _quality.Read(parsed);
        ILookup<bool, KeyValuePair<string, ColumnRole>> ofWeather = options.Columns.ToLookup(column =>
            column.Value.IsOfWeather()
        );

        ReadingOptions context = ContextOptions(parsed);
        IReadOnlyList<LocalDate> holidays = HolidayArguments.Resolve(Holidays(parsed), context);

        // Beside files of forecasts, those of records have no column of issues.
        IReadOnlyList<WeatherRecord> Rows(string path) =>
            InputFiles.Read(
                path,
                context with
                {
                    Columns = ofWeather[true]
                        .Where(column => column.Value != ColumnRole.Issued || forecasts is null or [] || forecasts.Contains(path))
                        .ToDictionary(),
                },
                WeatherFile.Read
            );
        WeatherRecord[] weather =
        [
            .. WeatherFiles(parsed).SelectMany(Rows),
            .. (forecasts ?? []).SelectMany(Rows, (path, row) =>
                row with
                {
                    IssuedAt = row.IssuedAt
                        ?? issuedAt
                        ?? throw new InputException(
                            $"{InputException.Printable(path)} does not say when each row was forecast, so a backtest cannot tell what was known. Add the column issued_at."
                        ),
                }
            ),
        ];
        var attributes = parsed.GetValue(_attributes) is { } attributePath
            ? InputFiles.Read(attributePath, context, AttributeFile.Read)
            : null;
        IReadOnlyList<MeterReadings> sent = InputFiles.Readings(
            Files(parsed),
            options with
            {
                Columns = ofWeather[false].ToDictionary(),
            },
            cancellation
        );
        LookAlikeIds.RequireNone(attributes?.Keys ?? [], sent.Select(meter => meter.Id));
        TimeGrid grid = CommonGrid.Of(sent.Select(meter => meter.Grid));
        Meter[] meters =
        [
            .. InputFiles
                .InChannel([.. sent.Select(meter => meter.On(grid))], channel)
                .Select(pair =>
                    attributes?.GetValueOrDefault(pair.Meter.Id) is { } own ? pair.Meter with { Attributes = own } : pair.Meter
                ),
        ];
        if (CommonGrid.Warning(sent, grid) is { } warning)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        screen(meters, new LocalCalendar(grid, zone));
        IEnumerable<Meter> unread = (attributes ?? new Dictionary<string, Dictionary<string, string>>())
            .ExceptBy(sent.Select(meter => meter.Id), meter => meter.Key)
            .Select(meter => new Meter(meter.Key, default) { Attributes = meter.Value });
        return new Dataset(grid, zone, [.. meters, .. unread], new WeatherArchive(weather, grid, zone), holidays);
    }

    /// <summary>What is said of the meter files' values and clock does not hold for the other files.</summary>
    protected ReadingOptions ContextOptions(ParseResult parsed)
    {
        ReadingOptions options = Reading.Read(parsed);
        return new ReadingOptions
        {
            TimeZone = options.TimeZone,
            DateOrder = options.DateOrder,
            Decimals = options.Decimals,
            Encoding = options.Encoding,
            SkippedHour = options.SkippedHour,
            TemperatureUnit = options.TemperatureUnit,
            CloudUnit = options.CloudUnit,
        };
    }

    /// <summary>Warns of the steps from <paramref name="first"/> up to <paramref name="end"/> that a weather file leaves out.</summary>
    protected void WarnOfWeatherGaps(ParseResult parsed, Dataset data, int first, int end)
    {
        if (
            WeatherFiles(parsed) is not []
            && WeatherGaps.Warning(data.Weather, data.Calendar.Grid, data.Calendar.Zone, first, end) is { } warning
        )
        {
            Console.Error.WriteLine($"warning: {warning}");
        }
    }

    private string[] WeatherFiles(ParseResult parsed) => parsed.GetValue(_weather) ?? [];

    private string[] Holidays(ParseResult parsed) => parsed.GetValue(_holidays) ?? [];
}
