using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Readings;

namespace LoadForecast.Platform.Storage;

/// <summary>Stores series exactly, compressed.</summary>
public static class SeriesCodec
{
    // Version 1 is the same, but a backtest's block held only one lead.
    private static readonly StoredFormat Format = new("block of forecasts", "LFSB", 2);

    public static byte[] Encode(params IReadOnlyList<Series> all) =>
        Format.Write(stored =>
        {
            using var writer = new BinaryWriter(new BrotliStream(stored.BaseStream, CompressionLevel.Optimal, leaveOpen: true));
            writer.WriteEach(all, writer.WriteSeries);
        });

    public static Series[] Decode(byte[] bytes) => Format.Read(bytes, stored =>
        {
            using var reader = new BinaryReader(new BrotliStream(stored.BaseStream, CompressionMode.Decompress));
            return reader.ReadEach(reader.ReadSeries);
        });
}
