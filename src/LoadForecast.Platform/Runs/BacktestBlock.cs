using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

/// <summary>An entry's forecasts for one meter, or for a total, over the test period. It never changes.</summary>
public sealed class BacktestBlock : TenantOwned
{
    public required Guid EntryId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>The actuals that were scored, the forecasts, their parts from the calendar and the weather, and the quantiles.</summary>
    public required byte[] Data { get; init; }

    public static byte[] Encode(Series actual, MeterForecast forecast) =>
        SeriesCodec.Encode([actual, forecast.Values, forecast.FromCalendar, forecast.FromWeather, .. forecast.Quantiles]);

    public (Series Actual, MeterForecast Forecast) Decode()
    {
        Series[] series = SeriesCodec.Decode(Data);
        return (
            series[0],
            new MeterForecast(MeterId, series[1], series[4..], []) { FromCalendar = series[2], FromWeather = series[3] }
        );
    }
}
