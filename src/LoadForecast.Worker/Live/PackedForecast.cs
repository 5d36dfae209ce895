using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Live;

/// <summary>A live forecast made ready to store, with what a reader should know of it.</summary>
internal sealed class PackedForecast
{
    private readonly Guid _versionId;
    private readonly Origin _origin;
    private readonly int _readingsEnd;
    private readonly ForecastFacts _facts;
    private readonly byte[][] _blocks;

    public PackedForecast(LiveForecast forecast, Dataset data, Serving model, EventHours events)
    {
        IssuedSeries[][] meters = [.. forecast.Meters.Chunk(ForecastBlock.MetersInOne)];
        (_versionId, _origin) = (model.Version.Id, forecast.View.Origin);
        _blocks = [ForecastBlock.Encode(forecast.Totals), .. meters.Select(ForecastBlock.Encode)];
        string? abnormal = ForecastWarnings.OfAbnormalReadings(data, forecast.View);
        _readingsEnd = abnormal is null ? data.ArrivedBy(_origin.Cutoff) : data.ReportedBy(_origin.DueCutoff);
        HasActuals = data.End > _origin.Start;
        MeterHistory any = forecast.View.History(data.Meters[0] with { Weather = data.Weather.Overall });
        _facts = new ForecastFacts(
            data.Calendar.Grid,
            forecast.Meters.Count,
            [.. meters.Select(block => block[0].Id)],
            SourceOf(forecast.Weather),
            forecast.Weather.IssuedAt,
            Prediction.ForEachStep(_origin, step => any.WeatherAt(WeatherMeasure.Temperature, step)).Values,
            forecast.Fallbacks,
            [
                .. new[] { model.Fault, ForecastWarnings.OfHeldReadings(data, forecast.View), abnormal }
                    .Concat(
                        forecast.Weather.Measures is []
                            ? []
                            : [data.LocationWarning, ForecastWarnings.OfUnseenWeather(data, [forecast.View])]
                    )
                    .OfType<string>(),
            ]
        )
        {
            WeatherUse = forecast.Weather,
            Customers = forecast.Customers,
            EventsChecksum = events.Checksum(),
        };
    }

    /// <summary>Whether readings of its span are there already, as when a past day is forecast.</summary>
    public bool HasActuals { get; }

    public async Task AddAsync(PlatformDb db, Guid id, ForecastOrder order, DataVersion data, DateTime now)
    {
        DateTime Time(int step) => _facts.Grid.StartOf(step).ToDateTimeUtc();
        IQueryable<IssuedForecast> earlier = db.IssuedForecasts.Where(each => each.DeploymentId == order.DeploymentId);
        var forecast = new IssuedForecast
        {
            Id = id,
            PortfolioId = order.PortfolioId,
            DeploymentId = order.DeploymentId,
            Number = 1 + (await earlier.MaxAsync(each => (int?)each.Number) ?? 0),
            VersionId = _versionId,
            DataVersion = data.Number,
            Origin = Time(_origin.Start),
            End = Time(_origin.End),
            ReadingsEnd = Time(_readingsEnd),
            IssuedAt = now,
            Reason = order.Reason,
            IssuedBy = order.CreatedBy,
            Facts = _facts.Save(),
        };
        db.IssuedForecasts.Add(forecast);
        db.ForecastBlocks.AddRange(
            _blocks.Select(
                (block, position) =>
                    new ForecastBlock
                    {
                        ForecastId = forecast.Id,
                        Position = position,
                        Data = block,
                    }
            )
        );
    }

    // The first measure is the one that matters most: the temperature, if there is one.
    private static WeatherSource SourceOf(WeatherUse weather) =>
        weather.Measures is not [var first, ..] ? WeatherSource.None
        : weather.FromClimate.Contains(first) ? WeatherSource.Usual
        : weather.IssuedAt is null ? WeatherSource.Uploaded
        : WeatherSource.Forecast;
}
