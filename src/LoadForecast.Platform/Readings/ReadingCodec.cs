using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>A meter's registers, exactly, with their marks, the shorter readings and the register reads that they came from.</summary>
public static class ReadingCodec
{
    private const double PerKwh = 1e5;

    public static void Write(BinaryWriter writer, MeterReadings meter)
    {
        WriteLevel(writer, meter);
        WriteAll(writer, Ordered(meter.Cumulative, register => (register.Channel, register.Name)), register =>
            WriteReads(writer, register)
        );
    }

    public static MeterReadings Read(BinaryReader reader, string meterId, TimeGrid grid) =>
        ReadLevel(reader, meterId, grid) is var meter && ReadAll(reader, ReadReads) is [_, ..] reads
            ? meter with
            {
                Cumulative = reads,
            }
            : meter;

    /// <summary>With its id and its grid.</summary>
    public static void WriteNamed(BinaryWriter writer, MeterReadings meter)
    {
        writer.Write(meter.Id);
        WriteGrid(writer, meter.Grid);
        Write(writer, meter);
    }

    public static MeterReadings ReadNamed(BinaryReader reader) => Read(reader, reader.ReadString(), ReadGrid(reader));

    /// <summary>The same readings give the same bytes.</summary>
    public static byte[] Encode(MeterReadings meter)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Write(writer, meter);
        return bytes.ToArray();
    }

    private static void WriteLevel(BinaryWriter writer, MeterReadings level)
    {
        WriteAll(writer, Ordered(level.Registers, register => (register.Channel, register.Name)), register =>
        {
            writer.Write((byte)register.Channel);
            writer.Write(register.Name);
            PackedValues.Write(writer, register.Kwh);
            WriteAll(writer, register.Marks, span =>
            {
                writer.Write7BitEncodedInt(span.First);
                writer.Write7BitEncodedInt(span.End - span.First);
                WriteMark(writer, span.Mark);
            });
        });
        writer.Write(level.Finer is not null);
        if (level.Finer is { } finer)
        {
            WriteGrid(writer, finer.Grid);
            WriteLevel(writer, finer);
        }
    }

    private static MeterReadings ReadLevel(BinaryReader reader, string meterId, TimeGrid grid) =>
        new(meterId, grid, ReadAll(reader, ReadRegister))
        {
            Finer = reader.ReadBoolean() ? ReadLevel(reader, meterId, ReadGrid(reader)) : null,
        };

    private static Register ReadRegister(BinaryReader reader) =>
        new((Channel)reader.ReadByte(), reader.ReadString(), PackedValues.Read(reader), ReadAll(reader, ReadSpan));

    private static MarkedSpan ReadSpan(BinaryReader reader)
    {
        int first = reader.Read7BitEncodedInt();
        return new MarkedSpan(first, first + reader.Read7BitEncodedInt(), ReadMark(reader));
    }

    // Each read is written as its rise from the one before, which is small.
    private static void WriteReads(BinaryWriter writer, CumulativeRegister register)
    {
        int minute = 0;
        long count = 0;
        writer.Write((byte)register.Channel);
        writer.Write(register.Name);
        WriteAll(writer, register.Reads, read =>
        {
            long next = (long)Math.Round(read.Kwh * PerKwh);
            writer.Write7BitEncodedInt(read.Minute - minute);
            writer.Write((byte)read.Minutes);
            writer.Write7BitEncodedInt64(next - count);
            WriteMark(writer, read.Mark);
            minute = read.Minute;
            count = next;
        });
    }

    private static CumulativeRegister ReadReads(BinaryReader reader)
    {
        int minute = 0;
        long count = 0;
        return new CumulativeRegister(
            (Channel)reader.ReadByte(),
            reader.ReadString(),
            ReadAll(reader, _ => new RegisterRead(
                minute += reader.Read7BitEncodedInt(),
                reader.ReadByte(),
                (count += reader.Read7BitEncodedInt64()) / PerKwh,
                ReadMark(reader)
            ))
        );
    }

    // Most marks are empty, and then take one byte.
    private static void WriteMark(BinaryWriter writer, Mark mark) =>
        writer.Write7BitEncodedInt64(((long)mark.RevisedAt << 8) | (byte)mark.Remarks);

    private static Mark ReadMark(BinaryReader reader)
    {
        long both = reader.Read7BitEncodedInt64();
        return new Mark((Remarks)(byte)both, (uint)(both >> 8));
    }

    private static void WriteGrid(BinaryWriter writer, TimeGrid grid) =>
        writer.Write([(byte)grid.Minutes, (byte)grid.OffsetMinutes]);

    private static TimeGrid ReadGrid(BinaryReader reader) => new(reader.ReadByte(), reader.ReadByte());

    private static IReadOnlyList<T> Ordered<T>(IReadOnlyList<T> registers, Func<T, (Channel Channel, string Name)> key) =>
        registers.Count < 2
            ? registers
            : [.. registers.OrderBy(each => key(each).Channel).ThenBy(each => key(each).Name, StringComparer.Ordinal)];

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    private static T[] ReadAll<T>(BinaryReader reader, Func<BinaryReader, T> read)
    {
        T[] items = reader.Read7BitEncodedInt() is > 0 and var count ? new T[count] : [];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read(reader);
        }

        return items;
    }
}
