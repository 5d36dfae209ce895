using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Partitions;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Live;

/// <summary>The row of an issued forecast, with what a reader should know of it.</summary>
internal static class ForecastRecord
{
    /// <param name="portfolio">It needs no meters.</param>
    public static IssuedForecast Staged(Guid id, ForecastOrder order, ForecastInputs inputs, Dataset portfolio, AsOf view)
    {
        DateTime Time(int step) => portfolio.Calendar.Grid.StartOf(step).ToDateTimeUtc();
        Origin origin = view.Origin;
        return new IssuedForecast
        {
            Id = id,
            IsStaged = true,
            PortfolioId = order.PortfolioId,
            DeploymentId = order.DeploymentId,
            Number = 0,
            VersionId = inputs.Brief.VersionId,
            DataVersion = inputs.Brief.Data.Version,
            Origin = Time(origin.Start),
            End = Time(origin.End),
            ReadingsEnd = Time(
                ForecastWarnings.OfAbnormalReadings(portfolio, view) is null
                    ? portfolio.ArrivedBy(origin.Cutoff)
                    : portfolio.ReportedBy(origin.DueCutoff)
            ),
            IssuedAt = inputs.Brief.Now,
            Reason = order.Reason,
            IssuedBy = order.CreatedBy,
            Facts = [],
        };
    }

    /// <summary>All but where its meters lie.</summary>
    public static ForecastFacts Facts(ForecastInputs inputs, Dataset portfolio, AsOf view, LiveTotals totals)
    {
        MeterHistory overall = view.History(new Meter(Meter.TotalId, default) { Weather = portfolio.Weather.Overall });
        MeterBook book = inputs.Data.Book;
        string?[] ofWeather = totals.Weather.Measures is []
            ? []
            : [inputs.Data.Locator.Warning(book.Roster.Ids.Select(book.Describe)), totals.UnseenWeather];
        return new ForecastFacts(
            portfolio.Calendar.Grid,
            Meters: 0,
            FirstMeters: [],
            SourceOf(totals.Weather),
            totals.Weather.IssuedAt,
            Prediction.ForEachStep(view.Origin, step => overall.WeatherAt(WeatherMeasure.Temperature, step)).Values,
            totals.Fallbacks,
            [
                .. new[] { inputs.Brief.Fault, totals.Held, ForecastWarnings.OfAbnormalReadings(portfolio, view) }
                    .Concat(ofWeather)
                    .OfType<string>(),
            ]
        )
        {
            WeatherUse = totals.Weather,
            Customers = totals.Customers,
            EventsChecksum = inputs.Brief.Events.Checksum(),
        };
    }

    public static async Task RevealAsync(PlatformDb db, Guid id, byte[] facts, DateTime now)
    {
        IssuedForecast forecast = await db.WithStaged<IssuedForecast>().SingleAsync(each => each.Id == id);
        int last = await db
            .IssuedForecasts.Where(each => each.DeploymentId == forecast.DeploymentId)
            .MaxAsync(each => (int?)each.Number)
            ?? 0;
        forecast.IsStaged = false;
        forecast.Number = last + 1;
        forecast.IssuedAt = now;
        forecast.Facts = facts;
    }

    // The first measure is the one that matters most: the temperature, if there is one.
    private static WeatherSource SourceOf(WeatherUse weather) =>
        weather.Measures is not [var first, ..] ? WeatherSource.None
        : weather.FromClimate.Contains(first) ? WeatherSource.Usual
        : weather.IssuedAt is null ? WeatherSource.Uploaded
        : WeatherSource.Forecast;
}
