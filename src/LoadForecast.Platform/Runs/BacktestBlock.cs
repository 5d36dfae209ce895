using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

/// <summary>An entry's forecasts for one meter, or for a total, over the test period. It never changes.</summary>
public sealed class BacktestBlock : TenantOwned
{
    // The one lead of a block from 0.1.0 ends before the generation.
    private const int GenerationAt = 11,
        SeriesPerLead = 12;

    public required Guid EntryId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>For each lead: the actuals that were scored, the forecasts, their parts from the calendar and the weather, the quantiles and the generation.</summary>
    public required byte[] Data { get; init; }

    /// <summary>
    /// For the portfolio's total, at the first lead: <c>week-mean</c>'s forecast, and the entry's for the meters that had no reading.
    /// Null for the others, and in release 0.1.0.
    /// </summary>
    public byte[]? Beside { get; init; }

    public static byte[] Encode(IEnumerable<(Series Actual, MeterForecast Forecast)> leads) =>
        SeriesCodec.Encode([
            .. leads.SelectMany(lead =>
                (Series[])
                    [
                        lead.Actual,
                        lead.Forecast.Values,
                        lead.Forecast.FromCalendar,
                        lead.Forecast.FromWeather,
                        .. lead.Forecast.Quantiles,
                        lead.Forecast.Generation,
                    ]
            ),
        ]);

    public (Series WeekMean, Series Unmeasured) DecodeBeside() =>
        Beside is not null && SeriesCodec.Decode(Beside) is [var weekMean, var unmeasured] ? (weekMean, unmeasured) : default;

    /// <summary>Each lead, from the first.</summary>
    public (Series Actual, MeterForecast Forecast)[] Decode() =>
        [
            .. SeriesCodec
                .Decode(Data)
                .Chunk(SeriesPerLead)
                .Select(series =>
                    (
                        series[0],
                        new MeterForecast(MeterId, series[1], series[4..GenerationAt], [])
                        {
                            FromCalendar = series[2],
                            FromWeather = series[3],
                            Generation = series.ElementAtOrDefault(GenerationAt),
                        }
                    )
                ),
        ];
}
