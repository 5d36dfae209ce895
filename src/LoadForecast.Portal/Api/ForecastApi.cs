using System.Text.Json.Serialization;
using LoadForecast.Core.Metering;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Nominations;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using NodaTime;

namespace LoadForecast.Portal.Api;

internal static class ForecastApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/deployments/{id:guid}/forecasts", OrderAsync)
            .WithSummary("Ask for a forecast, from the next origin or another day. It gets the job's id");
        api.MapGet("/deployments/{id:guid}/forecasts", ListAsync)
            .WithSummary("List the issued forecasts, the latest origin first");
        api.MapGet("/deployments/{id:guid}/forecasts/current", CurrentAsync)
            .WithSummary("Get the latest forecast for the next origin, or failing that the nearest other");
        api.MapGet("/forecasts/{id:guid}", GetAsync).WithSummary("Get a forecast of the total, or of a segment or meter");
        api.MapGet(
                "/forecasts/{id:guid}/files/{file}",
                async (Guid id, string file, [AsParameters] FileQuery query, Call call, ForecastDownloads files) =>
                    call.Send(await files.OpenAsync(call.Caller, id, file, call.Token, query.Terms()))
            )
            .WithSummary($"Download it as one of {string.Join(", ", ForecastDownloads.Files)}");
        api.MapGet("/deployments/{id:guid}/accuracy", AccuracyAsync)
            .WithSummary("List the live errors at the first lead on each day of the latest year, in percent");
        api.MapGet("/alerts", AlertsAsync).WithSummary("List the open alerts");
    }

    private static async Task<Accepted<JobApi.Queued>> OrderAsync(Guid id, DateOnly? day, Call call, LiveForecasts forecasts) =>
        JobApi.Accepted(
            await forecasts.OrderAsync(call.Caller, id, day is { } known ? LocalDate.FromDateOnly(known) : null, call.Token)
        );

    private static async Task<Page<Issued>> ListAsync(Guid id, int? page, Call call, LiveForecasts forecasts) =>
        Page.Of(await forecasts.ListAsync(call.Caller, id, Page.Number(page), call.Token), Of);

    private static async Task<Forecast> CurrentAsync(Guid id, string? meter, Call call, LiveForecasts forecasts) =>
        await GetAsync(
            await forecasts.CurrentAsync(call.Caller, id, call.Token)
                ?? throw new NotFoundException(
                    "forecast",
                    "There is no current forecast: none has been issued, or it was withdrawn. Ask for one, or resume forecasting if it is stopped."
                ),
            meter,
            call,
            forecasts
        );

    private static async Task<Forecast> GetAsync(Guid id, string? meter, Call call, LiveForecasts forecasts)
    {
        ForecastView view = await forecasts.GetAsync(call.Caller, id, call.Token);
        IssuedSeries series = view.Totals.FirstOrDefault(total => meter is null || total.Id == meter)
            ?? (await forecasts.MeterAsync(call.Caller, view, meter!, call.Token))?.Issued
            ?? throw new NotFoundException("meter");
        MeterForecast values = series.Forecast;
        return new Forecast(
            Of(view.Line),
            view.Facts.Weather,
            [
                .. ForecastWords.Caveats(view.Line),
                .. view.Facts.Warnings,
                .. values.Fallbacks.Select(span => $"It fell back to {span}.").Distinct(),
            ],
            [.. view.Totals.Skip(1).Select(segment => segment.Id)],
            series.Id,
            [
                .. view
                    .Steps.Where(step => !float.IsNaN(values.Values[step]))
                    .Select(step => PointOf(values, step, view.Facts.Grid.StartOf(step).ToDateTimeUtc())),
            ],
            view.Facts.WeatherUse,
            view.Facts.Customers
        );
    }

    private static async Task<Page<Day>> AccuracyAsync(Guid id, int? page, Call call, LiveMonitor monitor) =>
        Page.Of(
            from day in (await monitor.GetAsync(call.Caller, id, days: 366, call.Token)).Days.Reverse()
            select new Day(
                day.Day.ToDateOnly(),
                day.Total.Wape,
                day.Total.BaselineWape,
                day.Total.Bias,
                day.Total.Cover90,
                day.Meters.Wape,
                day.Meters.BaselineWape,
                day.Meters.Cover90
            ),
            page
        );

    private static async Task<Page<Alert>> AlertsAsync(int? page, Call call, LiveMonitor monitor) =>
        Page.Of(
            from alert in await monitor.OpenAlertsAsync(call.Caller, call.Token)
            select new Alert(
                alert.Id,
                alert.PortfolioId,
                alert.DeploymentId,
                alert.Kind,
                alert.Message,
                alert.RaisedAt,
                alert.ConnectionId
            ),
            page
        );

    private static Issued Of(ForecastLine line)
    {
        IssuedForecast forecast = line.Forecast;
        return new(
            forecast.Id,
            forecast.Origin,
            forecast.End,
            forecast.IssuedAt,
            forecast.IsLate,
            forecast.Reason,
            forecast.ReadingsEnd,
            forecast.DataVersion,
            forecast.VersionId,
            line.Model,
            line.Channel,
            ForecastCsv.Unit,
            line.Status
        );
    }

    private static Point PointOf(MeterForecast values, int step, DateTime time)
    {
        float[] q = [.. values.Quantiles.Select(quantile => quantile[step])];
        var point = new Point(time, values.Values[step], q[0], q[1], q[2], q[3], q[4], q[5], q[6]);
        return values.Generation.IsEmpty ? point : point with { Use = values.UseAt(step), Generation = values.Generation[step] };
    }

    internal sealed record Issued(
        Guid Id,
        DateTime Origin,
        DateTime End,
        DateTime IssuedAt,
        bool IsLate,
        ForecastReason Reason,
        DateTime ReadingsEnd,
        int DataVersion,
        Guid VersionId,
        string Model,
        Channel Channel,
        string Unit,
        ForecastStatus Status
    );

    internal sealed record Forecast(
        Issued Issued,
        WeatherSource Weather,
        string[] Warnings,
        string[] Segments,
        string MeterId,
        Point[] Values,
        WeatherUse? WeatherUse,
        CustomerCount? Customers
    );

    internal sealed record Point(
        DateTime Timestamp,
        float Forecast,
        float P05,
        float P10,
        float P25,
        float P50,
        float P75,
        float P90,
        float P95,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] float? Use = null,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] float? Generation = null
    );

    internal sealed record Day(
        DateOnly Date,
        double? TotalWape,
        double? TotalWapeOfWeekMean,
        double? TotalBias,
        double? TotalCover90,
        double? MetersWape,
        double? MetersWapeOfWeekMean,
        double? MetersCover90
    );

    internal sealed record Alert(
        Guid Id,
        Guid PortfolioId,
        Guid? DeploymentId,
        AlertKind Kind,
        string Message,
        DateTime RaisedAt,
        Guid? ConnectionId
    );
}
