using System.ComponentModel.DataAnnotations;
using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Upgrades;

/// <summary>One channel of a meter for one UTC month, whole, as release 0.1.0 stored it. <see cref="ReadingsUpgrade"/> empties this table.</summary>
public sealed class ReadingBlock : TenantOwned
{
    private const byte AsBits = byte.MaxValue;

    private static readonly StoredFormat Format = new("block of readings", "LFRB", 2);

    public required Guid PortfolioId { get; init; }

    public required Guid JobId { get; init; }

    public required int Attempt { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    public required Channel Channel { get; init; }

    /// <summary>Such as 201306.</summary>
    public required int Month { get; init; }

    public required byte[] Data { get; init; }

    internal MeterReadings Decode(TimeGrid grid) => Format.Read(Data, stored =>
        {
            using var reader = new BinaryReader(
                new BufferedStream(new BrotliStream(stored.BaseStream, CompressionMode.Decompress))
            );
            return new MeterReadings(
                MeterId,
                grid,
                reader.ReadEach(() =>
                    new Register(Channel, reader.ReadString(), ReadValues(reader), reader.ReadEach(() => ReadSpan(reader)))
                )
            );
        });

    private static MarkedSpan ReadSpan(BinaryReader reader)
    {
        int first = reader.ReadInt32();
        return new MarkedSpan(first, first + reader.ReadInt32(), new Mark((Remarks)reader.ReadByte(), reader.ReadUInt32()));
    }

    // The codes lie a byte plane at a time. Code 0 is a missing value, and the others are scaled integers, moved up by one unless negative.
    private static Series ReadValues(BinaryReader reader)
    {
        int first = reader.ReadInt32();
        byte decimals = reader.ReadByte();
        byte[] planes = reader.ReadArray<byte>();
        var kwh = new float[planes.Length / sizeof(int)];
        double scale = Math.Pow(10, decimals);
        for (int i = 0; i < kwh.Length; i++)
        {
            int code = 0;
            for (int plane = 0; plane < sizeof(int); plane++)
            {
                code |= planes[(plane * kwh.Length) + i] << (8 * plane);
            }

            kwh[i] =
                decimals == AsBits ? BitConverter.Int32BitsToSingle(code)
                : code == 0 ? float.NaN
                : (float)((code - (code < 0 ? 0 : 1)) / scale);
        }

        return new Series(first, kwh);
    }
}
