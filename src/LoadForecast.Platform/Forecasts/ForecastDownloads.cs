using System.Runtime.CompilerServices;
using LoadForecast.Core.Metering;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Forecasts;

/// <summary>An issued forecast as a file, in the columns of the command line's with the local time and the model version added.</summary>
public sealed class ForecastDownloads(Database database, LiveForecasts forecasts)
{
    /// <summary>In each table of these, the forecasts add up to the portfolio's once.</summary>
    public const string TotalFile = "total.csv",
        SegmentsFile = "segments.csv",
        MetersFile = "meters.csv",
        TablesFile = "tables.xlsx",
        ScheduleFile = "schedule.csv";

    /// <summary>These have totals beside their parts, as the command line's file has.</summary>
    public const string TotalsFile = "totals.csv",
        AllFile = "forecast.csv",
        WorkbookFile = "forecast.xlsx";

    public static IReadOnlyList<string> Files { get; } =
    [TotalFile, SegmentsFile, MetersFile, TablesFile, ScheduleFile, TotalsFile, AllFile, WorkbookFile];

    private static readonly string[] Columns =
    [
        .. "meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95".Split(','),
        .. "forecast_of_sum,fallback,from_recent_load,from_calendar,from_weather,local_time,model_version,issued_at".Split(','),
        "channel",
        "unit",
    ];

    /// <param name="asked">For the <see cref="ScheduleFile"/>.</param>
    public async Task<Download> OpenAsync(
        Caller caller,
        Guid forecastId,
        string file,
        CancellationToken cancellation,
        FileTerms? asked = null
    )
    {
        ForecastView view = await forecasts.GetAsync(caller, forecastId, cancellation);
        Table Of(string name, IAsyncEnumerable<IssuedSeries> all) =>
            new(name, [.. Columns, .. ForecastCsv.SplitColumns(view.Line.Channel)], all.SelectMany(each => Rows(view, each)));
        var totals = view.Totals.ToAsyncEnumerable();
        var meters = MetersAsync(caller, forecastId, CancellationToken.None);
        Table[] apart = [Of("Total", totals.Take(1)), Of("Segments", totals.Skip(1)), Of("Meters", meters)];
        return Download.Of(
            $"{view.ClockAt(view.First):uuuu-MM-dd}-{file}",
            file switch
            {
                TotalFile => [apart[0]],
                SegmentsFile => [apart[1]],
                MetersFile => [apart[2]],
                TablesFile => view.Totals.Count > 1 ? apart : [apart[0], apart[2]],
                ScheduleFile => [await ScheduleAsync(caller, view, asked ?? new FileTerms(), cancellation)],
                TotalsFile => [Of(file, totals)],
                AllFile => [Of(file, meters.Concat(totals))],
                WorkbookFile => [Of("Totals", totals), apart[2]],
                _ => throw new NotFoundException("file"),
            }
        );
    }

    private async Task<Table> ScheduleAsync(Caller caller, ForecastView view, FileTerms asked, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        MarketTerms terms = (await db.GetAsync<Portfolio>(view.Line.Forecast.PortfolioId, cancellation)).ReadMarket().With(asked);
        return Schedule.Of(view.Totals[0].Forecast.Values, view.Facts.Grid, view.Zone, terms).ToTable("Schedule");
    }

    // The database is opened only when the file is written.
    private async IAsyncEnumerable<IssuedSeries> MetersAsync(
        Caller caller,
        Guid forecastId,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        await foreach (IssuedSeries meter in db.ReadMeterForecastsAsync(forecastId, cancellation))
        {
            yield return meter;
        }
    }

    private static IEnumerable<object?[]> Rows(ForecastView view, IssuedSeries issued) =>
        view
            .Steps.Where(step => !float.IsNaN(issued.Forecast.Values[step]))
            .Select<int, object?[]>(step =>
                [
                    issued.Id,
                    view.Facts.Grid.StartOf(view.First),
                    view.Facts.Grid.StartOf(step),
                    issued.Forecast.Values[step],
                    .. issued.Forecast.Quantiles.Select(quantile => (object)quantile[step]),
                    issued.Direct[step],
                    issued
                        .Forecast.Fallbacks.Where(span => span.First <= step && step < span.End)
                        .Select(span => span.ToString())
                        .FirstOrDefault(),
                    issued.Forecast.FromRecentLoad(step),
                    issued.Forecast.FromCalendar[step],
                    issued.Forecast.FromWeather[step],
                    view.ClockAt(step).ToDateTimeUnspecified(),
                    view.Line.VersionNumber,
                    NodaTime.Instant.FromDateTimeUtc(view.Line.Forecast.IssuedAt),
                    view.Line.Channel.InWords(),
                    ForecastCsv.Unit,
                    .. ForecastCsv.Split(view.Line.Channel, issued.Forecast, step),
                ]
            );
}
