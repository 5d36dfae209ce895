using System.CommandLine;
using LoadForecast.App.Terminal;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.App.Commands;

internal sealed class ForecastCommand : ModelCommand
{
    private static readonly string[] ClockFormats = ["uuuu-MM-dd'T'HH:mm:ss", "uuuu-MM-dd'T'HH:mm", "uuuu-MM-dd"];

    private static readonly Instant Undated = NodaConstants.UnixEpoch;

    private readonly Option<string> _origin = Text(
        "--origin",
        "TIME",
        "Where the forecast starts: a local date or time, or one with an offset. If not given, the end of the data, or the next full hour, midnight, month or year, as the horizon needs."
    );

    public ForecastCommand()
        : base(
            "forecast",
            "Trains on all the readings, and forecasts what follows them.\nExample: loadforecast forecast readings.csv --timezone Europe/London --out tomorrow.csv",
            "The file to write. Standard output if not given."
        ) => Add(_origin);

    protected override void Run(ParseResult parsed, CancellationToken cancellation)
    {
        OutputFile output = Output(parsed);
        ForecastSpec spec = Spec(parsed);
        IReadOnlyList<Entry> entries = Entries(parsed, spec.Horizon);
        Instant? time = parsed.GetValue(_origin) is { } text ? ParseTime(text, Zone(parsed)) : null;
        LocalDate? trainFrom = TrainFrom(parsed);
        int seed = Seed(parsed);

        // A weather forecast that does not say when it was issued is at hand, and so counts for any origin.
        Dataset data = ReadData(parsed, cancellation, WeatherForecasts(parsed), issuedAt: Undated);
        data = data.From(trainFrom ?? data.FirstDay);
        LocalCalendar calendar = data.Calendar;
        Origin origin = OneOffForecast.ChooseOrigin(data, spec, time);
        spec = OneOffForecast.Reaching(data, spec, origin);
        origin = spec.OriginAt(origin.Start, calendar);

        TargetWeather weather = TargetWeatherOf(parsed, data, spec.Horizon);
        AsOf view = OneOffForecast.View(
            data,
            spec,
            origin,
            weather,
            Instant.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds())
        );
        var plans = entries.ToDictionary(
            entry => entry,
            entry => TrainingPlan.Make(entry, data, spec, origin.Cutoff, seed, weather: weather)
        );
        Console.Error.WriteLine(Summaries.Of(data));
        Console.Error.WriteLine($"Origin: {calendar.ClockAt(origin.Start):uuuu-MM-dd HH:mm}. {Summaries.Of(spec)}");

        // Weather that lasts as long as the readings, but not the forecast, has its own warning below.
        WarnOfWeatherGaps(
            parsed,
            data,
            data.First,
            Math.Min(origin.End, Math.Max(data.End, data.Weather.Recorded.TemperatureC.End))
        );
        foreach (string warning in ForecastWarnings.Of(data, [view], spec.Horizon.IsLong))
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        (Forecaster Forecaster, ForecastsByLead Forecasts)[] results = ProgressBars.Run(
            entries,
            (entry, work) => OneOffForecast.Run(entry, plans[entry], data, view, work),
            cancellation
        );
        output.Write(writer =>
            ForecastCsv.Write(
                writer,
                spec.Channel,
                [.. results.Select(result => (result.Forecaster.Plan.Model, result.Forecasts))]
            )
        );
        foreach (
            string note in results.SelectMany(result =>
                Summaries
                    .Notes(result.Forecaster, result.Forecasts)
                    .Concat(
                        CustomerCount
                            .Of(data, view, result.Forecasts.From(0))
                            .InWords()
                            .Select(note => $"{result.Forecaster.Plan.Model}: {note}")
                    )
            )
        )
        {
            Console.Error.WriteLine(note);
        }
    }

    private static Instant ParseTime(string text, DateTimeZone zone)
    {
        string iso = text.Trim().Replace(' ', 'T');
        foreach (string format in ClockFormats)
        {
            if (
                OffsetDateTimePattern.CreateWithInvariantCulture($"{format}o<G>").Parse(iso) is
                { Success: true, Value.Year: >= 1970 and < 2100 } exact
            )
            {
                return exact.Value.ToInstant();
            }

            if (
                LocalDateTimePattern.CreateWithInvariantCulture(format).Parse(iso) is
                { Success: true, Value.Year: >= 1970 and < 2100 } local
            )
            {
                return local.Value.TimeOfDay == LocalTime.Midnight ? zone.AtStartOfDay(local.Value.Date).ToInstant()
                    : zone.MapLocal(local.Value) is { Count: 1 } mapping ? mapping.Single().ToInstant()
                    : throw new InputException(
                        $"Clocks in {zone.Id} skip or repeat {InputException.Quote(text)}. Give --origin with its offset, like 2013-10-27T01:30+01:00."
                    );
            }
        }

        throw new InputException(
            $"--origin {InputException.Quote(text)} is not a time from 1970 to 2099. Write it like 2013-09-01, 2013-09-01T17:30 or 2013-09-01T07:30:00Z."
        );
    }
}
