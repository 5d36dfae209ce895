using LoadForecast.Core;
using LoadForecast.Core.Metering;

namespace LoadForecast.Platform.Readings;

/// <summary>A register's reads within a block. Each is written as its rise from the one before, which compresses well.</summary>
internal static class CumulativeCodec
{
    private const double PerKwh = 1e5;

    public static void Write(BinaryWriter writer, CumulativeRegister register)
    {
        (int minute, long count) = (0, 0);
        writer.Write(register.Name);
        writer.WriteEach(register.Reads, read =>
        {
            long next = (long)Math.Round(read.Kwh * PerKwh);
            writer.Write7BitEncodedInt(read.Minute - minute);
            writer.Write((byte)read.Minutes);
            writer.Write7BitEncodedInt64(next - count);
            writer.Write((byte)read.Mark.Remarks);
            writer.Write(read.Mark.RevisedAt);
            (minute, count) = (read.Minute, next);
        });
    }

    public static CumulativeRegister Read(BinaryReader reader, Channel channel)
    {
        (int minute, long count) = (0, 0);
        return new CumulativeRegister(
            channel,
            reader.ReadString(),
            reader.ReadEach(() =>
                new RegisterRead(
                    minute += reader.Read7BitEncodedInt(),
                    reader.ReadByte(),
                    (count += reader.Read7BitEncodedInt64()) / PerKwh,
                    new Mark((Remarks)reader.ReadByte(), reader.ReadUInt32())
                )
            )
        );
    }
}
