using LoadForecast.Core.Metering;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Forecasts;

/// <summary>An issued forecast as a file, in the columns of the command line's with the local time and the model version added.</summary>
public sealed class ForecastDownloads(Database database, LiveForecasts forecasts)
{
    public const string TotalsFile = "totals.csv",
        AllFile = "forecast.csv",
        WorkbookFile = "forecast.xlsx";

    private static readonly string[] Columns =
    [
        .. "meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95".Split(','),
        .. "forecast_of_sum,fallback,from_recent_load,from_calendar,from_weather,local_time,model_version,issued_at".Split(','),
        "channel",
        "unit",
    ];

    public async Task<Download> OpenAsync(Caller caller, Guid forecastId, string file, CancellationToken cancellation)
    {
        ForecastView view = await forecasts.GetAsync(caller, forecastId, cancellation);
        if (file is not (TotalsFile or AllFile or WorkbookFile))
        {
            throw new NotFoundException("file");
        }

        return new Download(
            $"{view.ClockAt(view.First):uuuu-MM-dd}-{file}",
            file == WorkbookFile ? Download.Xlsx : Download.Csv,
            async (target, token) =>
            {
                await using PlatformDb db = database.Open(caller.TenantToRead());
                (var totals, var meters) = (view.Totals.ToAsyncEnumerable(), db.ReadMeterForecastsAsync(forecastId, token));
                Table Of(string name, IAsyncEnumerable<IssuedSeries> all) =>
                    new(
                        name,
                        [.. Columns, .. ForecastCsv.SplitColumns(view.Line.Channel)],
                        all.SelectMany(each => Rows(view, each))
                    );
                await (
                    file == WorkbookFile
                        ? Workbook.WriteAsync(target, [Of("Totals", totals), Of("Meters", meters)], token)
                        : TableCsv.WriteAsync(target, Of(file, file == AllFile ? meters.Concat(totals) : totals), token)
                );
            }
        );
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
