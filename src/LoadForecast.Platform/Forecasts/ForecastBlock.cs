using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Forecasts;

/// <summary>An issued forecast's values: its totals at position 0, and then its meters in the order of their ids.</summary>
public sealed class ForecastBlock : TenantOwned
{
    public const int MetersInOne = 100;

    // Version 1 has no generation.
    private static readonly StoredFormat Format = new("block of an issued forecast", "LFIF", 2);

    public required Guid ForecastId { get; init; }

    public required int Position { get; init; }

    public required byte[] Data { get; init; }

    public static byte[] Encode(IReadOnlyCollection<IssuedSeries> all) =>
        Format.Write(stored =>
        {
            using var writer = new BinaryWriter(
                new BufferedStream(new BrotliStream(stored.BaseStream, CompressionLevel.Fastest, leaveOpen: true))
            );
            writer.WriteEach(all, each =>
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
                    writer.WriteSeries
                );
                writer.WriteEach(forecast.Fallbacks, span =>
                    Array.ForEach([span.First, span.End, (int)span.Rule, (int)span.Reason], writer.Write)
                );
                writer.WriteSeries(forecast.Generation);
            });
        });

    public IssuedSeries[] Decode() => Format.Read(Data, stored =>
        {
            using var reader = new BinaryReader(
                new BufferedStream(new BrotliStream(stored.BaseStream, CompressionMode.Decompress))
            );
            return reader.ReadEach(() =>
            {
                (string id, Series[] rows) = (reader.ReadString(), reader.ReadEach(reader.ReadSeries));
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
                        Generation = stored.Version > 1 ? reader.ReadSeries() : default,
                    },
                    rows[0],
                    rows[1]
                );
            });
        });
}
