using System.IO.Compression;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Platform.Readings;

/// <summary>The content of a <see cref="ReadingBlock"/>: a channel's registers, exactly, in one or two bytes for a typical reading.</summary>
public static class ReadingCodec
{
    // In place of a count of decimals, for values that are stored as their bits.
    private const byte Bits = byte.MaxValue;

    private static readonly StoredFormat Format = new("block of readings", "LFRB", 2);
    private static readonly double[] Scales = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

    public static byte[] Encode(IEnumerable<Register> registers) => Encode(new MeterReadings("", default, [.. registers]));

    /// <summary>One channel of a meter. The shorter readings and the register reads come last, since only an import needs them.</summary>
    public static byte[] Encode(MeterReadings channel) =>
        Format.Write(stored =>
        {
            using var writer = new BinaryWriter(
                new BufferedStream(new BrotliStream(stored.BaseStream, CompressionLevel.Optimal, leaveOpen: true))
            );
            WriteLevels(writer, channel);
            writer.WriteEach([.. channel.Cumulative.OrderBy(register => register.Name, StringComparer.Ordinal)], register =>
                CumulativeCodec.Write(writer, register)
            );
        });

    public static Register[] Decode(Channel channel, byte[] bytes) => Format.Read(bytes, stored =>
        {
            using BinaryReader reader = Unpacked(stored);
            return ReadRegisters(reader, channel);
        });

    /// <summary>All that the block holds. Those of format 1 have only their registers.</summary>
    public static MeterReadings Decode(ReadingBlock block, TimeGrid grid) =>
        Decode(block.MeterId, block.Channel, grid, block.Data);

    public static MeterReadings Decode(string meterId, Channel channel, TimeGrid grid, byte[] bytes) =>
        Format.Read(bytes, stored =>
        {
            using BinaryReader reader = Unpacked(stored);
            MeterReadings Level(TimeGrid of) =>
                new(meterId, of, ReadRegisters(reader, channel))
                {
                    Finer =
                        stored.Version > 1 && reader.ReadBoolean()
                            ? Level(new TimeGrid(reader.ReadByte(), reader.ReadByte()))
                            : null,
                };
            return Level(grid) with
            {
                Cumulative = stored.Version > 1 ? reader.ReadEach(() => CumulativeCodec.Read(reader, channel)) : [],
            };
        });

    private static BinaryReader Unpacked(StoredReader stored) =>
        new(new BufferedStream(new BrotliStream(stored.BaseStream, CompressionMode.Decompress)));

    private static void WriteLevels(BinaryWriter writer, MeterReadings level)
    {
        writer.WriteEach([.. level.Registers.OrderBy(register => register.Name, StringComparer.Ordinal)], register =>
        {
            writer.Write(register.Name);
            WriteValues(writer, register.Kwh);
            writer.WriteEach(register.Marks, span =>
            {
                writer.Write(span.First);
                writer.Write(span.End - span.First);
                writer.Write((byte)span.Mark.Remarks);
                writer.Write(span.Mark.RevisedAt);
            });
        });
        writer.Write(level.Finer is not null);
        if (level.Finer is { } finer)
        {
            writer.Write((byte)finer.Grid.Minutes);
            writer.Write((byte)finer.Grid.OffsetMinutes);
            WriteLevels(writer, finer);
        }
    }

    private static Register[] ReadRegisters(BinaryReader reader, Channel channel) =>
        reader.ReadEach(() =>
            new Register(channel, reader.ReadString(), ReadValues(reader), reader.ReadEach(() => ReadSpan(reader)))
        );

    private static MarkedSpan ReadSpan(BinaryReader reader)
    {
        int first = reader.ReadInt32();
        return new MarkedSpan(first, first + reader.ReadInt32(), new Mark((Remarks)reader.ReadByte(), reader.ReadUInt32()));
    }

    // Meters count in whole Wh or the like. As small integers, written a byte plane at a time, their values compress far better than as floats.
    private static void WriteValues(BinaryWriter writer, Series kwh)
    {
        byte decimals = 0;
        foreach (float value in kwh.Values)
        {
            while (decimals != Bits && !Value(Code(value, decimals), decimals).Equals(value))
            {
                decimals = decimals + 1 < Scales.Length ? (byte)(decimals + 1) : Bits;
            }
        }

        // More decimals for a later value may have pushed an earlier one out of range.
        decimals = kwh.Measured().All(reading => Value(Code(reading.Value, decimals), decimals) == reading.Value)
            ? decimals
            : Bits;
        var planes = new byte[kwh.Length * sizeof(uint)];
        for (int i = 0; i < kwh.Length; i++)
        {
            uint code = Code(kwh.Values[i], decimals);
            for (int plane = 0; plane < sizeof(uint); plane++)
            {
                planes[(plane * kwh.Length) + i] = (byte)(code >> (8 * plane));
            }
        }

        writer.Write(kwh.First);
        writer.Write(decimals);
        writer.WriteArray(planes);
    }

    private static Series ReadValues(BinaryReader reader)
    {
        (int first, byte decimals, byte[] planes) = (reader.ReadInt32(), reader.ReadByte(), reader.ReadArray<byte>());
        var kwh = new float[planes.Length / sizeof(uint)];
        for (int i = 0; i < kwh.Length; i++)
        {
            uint code = 0;
            for (int plane = 0; plane < sizeof(uint); plane++)
            {
                code |= (uint)planes[(plane * kwh.Length) + i] << (8 * plane);
            }

            kwh[i] = Value(code, decimals);
        }

        return new Series(first, kwh);
    }

    // Code 0 is a missing value. The others are the scaled integers, moved up by one where they are not negative.
    private static uint Code(float value, byte decimals) =>
        decimals == Bits ? BitConverter.SingleToUInt32Bits(value)
        : float.IsNaN(value) ? 0
        : (uint)(int)(Math.Round(value * Scales[decimals]) + (value < 0 ? 0 : 1));

    private static float Value(uint code, byte decimals) =>
        decimals == Bits ? BitConverter.UInt32BitsToSingle(code)
        : code == 0 ? float.NaN
        : (float)(((int)code - ((int)code < 0 ? 0 : 1)) / Scales[decimals]);
}
