using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Forecasts;

/// <summary>An issued forecast's values: its totals at position 0, and then each partition's meters in the order of their ids.</summary>
public sealed class ForecastBlock : TenantOwned
{
    public const int MetersInOne = 100;

    // Version 1 has no generation, and its values are floats under Brotli.
    private static readonly StoredFormat Format = new("block of an issued forecast", "LFIF", 2);

    public required Guid ForecastId { get; init; }

    public required int Position { get; init; }

    public required byte[] Data { get; init; }

    /// <summary>A meter's forecast to a hundredth of a watt-hour, which takes half the room.</summary>
    public static IssuedSeries Rounded(IssuedSeries issued)
    {
        const double PerKwh = 1e5;
        static Series Round(Series row) => row.Map((_, kwh) => (float)(Math.Round(kwh * PerKwh) / PerKwh));
        MeterForecast forecast = issued.Forecast;
        return new IssuedSeries(
            forecast with
            {
                Values = Round(forecast.Values),
                Quantiles = [.. forecast.Quantiles.Select(Round)],
                FromCalendar = Round(forecast.FromCalendar),
                FromWeather = Round(forecast.FromWeather),
                Generation = Round(forecast.Generation),
            },
            Round(issued.Baseline)
        );
    }

    public static byte[] Encode(IReadOnlyCollection<IssuedSeries> all) => Format.Write(writer => writer.WriteEach(all, each =>
            {
                MeterForecast forecast = each.Forecast;
                writer.Write(forecast.MeterId);
                writer.WriteEach<Series>(
                    [
                        each.Baseline,
                        each.Direct,
                        forecast.Values,
                        forecast.FromCalendar,
                        forecast.FromWeather,
                        .. forecast.Quantiles,
                    ],
                    row => PackedValues.Write(writer, row)
                );
                writer.WriteEach(forecast.Fallbacks, span =>
                    Array.ForEach([span.First, span.End, (int)span.Rule, (int)span.Reason], writer.Write)
                );
                PackedValues.Write(writer, forecast.Generation);
            }));

    public IssuedSeries[] Decode() => Format.Read(Data, stored =>
        {
            using BinaryReader reader =
                stored.Version > 1
                    ? stored
                    : new BinaryReader(new BufferedStream(new BrotliStream(stored.BaseStream, CompressionMode.Decompress)));
            Series ReadRow() => stored.Version > 1 ? PackedValues.Read(reader) : reader.ReadSeries();
            return reader.ReadEach(() =>
            {
                string id = reader.ReadString();
                Series[] rows = reader.ReadEach(ReadRow);
                FallbackSpan[] fallbacks = reader.ReadEach(() =>
                    new FallbackSpan(
                        reader.ReadInt32(),
                        reader.ReadInt32(),
                        (FallbackRule)reader.ReadInt32(),
                        (FallbackReason)reader.ReadInt32()
                    )
                );
                return new IssuedSeries(
                    new MeterForecast(id, rows[2], rows[5..], fallbacks)
                    {
                        FromCalendar = rows[3],
                        FromWeather = rows[4],
                        Generation = stored.Version > 1 ? ReadRow() : default,
                    },
                    rows[0],
                    rows[1]
                );
            });
        });
}
