using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using LoadForecast.Core.Readings;

namespace LoadForecast.Platform.Storage;

/// <summary>
/// Stores a series exactly, in one or two bytes for a typical reading. Meters count in whole Wh or the like, so the values become
/// small integers, and each run of sixteen takes only as many bits as its largest needs.
/// </summary>
internal static class PackedValues
{
    private const int Run = 16;

    // In place of a count of decimals, for values that are stored as their bits.
    private const byte AsBits = byte.MaxValue;

    private static readonly double[] Scales = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];

    public static void Write(BinaryWriter writer, Series series)
    {
        writer.Write7BitEncodedInt(series.Length);
        if (series.IsEmpty)
        {
            return;
        }

        uint[] codes = ArrayPool<uint>.Shared.Rent(series.Length);
        byte[] bytes = ArrayPool<byte>.Shared.Rent(MostBytes(series.Length));
        (byte decimals, long lowest) = Encode(series, codes);
        int length = Pack(codes.AsSpan(0, series.Length), bytes);
        writer.Write7BitEncodedInt(series.First);
        writer.Write(decimals);
        writer.Write7BitEncodedInt64(-lowest);
        writer.Write7BitEncodedInt(length);
        writer.Write(bytes, 0, length);
        ArrayPool<uint>.Shared.Return(codes);
        ArrayPool<byte>.Shared.Return(bytes);
    }

    public static Series Read(BinaryReader reader)
    {
        if (reader.Read7BitEncodedInt() is not (> 0 and var count))
        {
            return default;
        }

        int first = reader.Read7BitEncodedInt();
        byte decimals = reader.ReadByte();
        long lowest = -reader.Read7BitEncodedInt64();
        byte[] bytes = ArrayPool<byte>.Shared.Rent(MostBytes(count));
        reader.ReadExactly(bytes.AsSpan(0, reader.Read7BitEncodedInt()));
        float[] values = GC.AllocateUninitializedArray<float>(count);
        Span<uint> codes = MemoryMarshal.Cast<float, uint>(values.AsSpan());
        Unpack(bytes, codes);
        ArrayPool<byte>.Shared.Return(bytes);
        if (decimals != AsBits)
        {
            double scale = Scales[decimals];
            long zero = lowest - 1;
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = codes[i] == 0 ? float.NaN : (float)((codes[i] + zero) / scale);
            }
        }

        return new Series(first, values);
    }

    // Eight bytes are read or written at a time, so there is room for that beyond the end.
    private static int MostBytes(int count) => (count * sizeof(uint)) + (count / Run) + 1 + sizeof(ulong);

    // Code 0 is a missing value, and the others count up from the lowest or from zero.
    private static (byte Decimals, long Lowest) Encode(Series series, Span<uint> codes)
    {
        (float least, float most) = series.Range();
        least = Math.Min(least, 0);
        for (
            byte decimals = 0;
            decimals < Scales.Length && ((double)most - least) * Scales[decimals] < int.MaxValue && most > -1e9f;
            decimals++
        )
        {
            long lowest = (long)Math.Round(least * Scales[decimals]);
            if (TryEncode(series.Values, Scales[decimals], lowest, codes))
            {
                return (decimals, lowest);
            }
        }

        MemoryMarshal.Cast<float, uint>(series.Values).CopyTo(codes);
        return (AsBits, 0);
    }

    private static bool TryEncode(ReadOnlySpan<float> values, double scale, long lowest, Span<uint> codes)
    {
        for (int i = 0; i < values.Length; i++)
        {
            double whole = Math.Round(values[i] * scale);
            if ((float)(whole / scale) == values[i])
            {
                codes[i] = (uint)((long)whole - lowest + 1);
            }
            else if (float.IsNaN(values[i]))
            {
                codes[i] = 0;
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private static int Pack(ReadOnlySpan<uint> codes, Span<byte> bytes)
    {
        int at = 0;
        for (int first = 0; first < codes.Length; first += Run)
        {
            ReadOnlySpan<uint> run = codes.Slice(first, Math.Min(Run, codes.Length - first));
            uint all = 0;
            foreach (uint code in run)
            {
                all |= code;
            }

            int width = bytes[at++] = (byte)(32 - BitOperations.LeadingZeroCount(all));
            ulong pending = 0;
            int bits = 0;
            foreach (uint code in run)
            {
                pending = pending | ((ulong)code << bits);
                bits = bits + width;
                BinaryPrimitives.WriteUInt64LittleEndian(bytes[at..], pending);
                at = at + (bits / 8);
                pending = pending >> (bits & ~7);
                bits = bits % 8;
            }

            at += bits > 0 ? 1 : 0;
        }

        return at;
    }

    private static void Unpack(ReadOnlySpan<byte> bytes, Span<uint> codes)
    {
        for (int first = 0, at = 0; first < codes.Length; first += Run)
        {
            Span<uint> run = codes.Slice(first, Math.Min(Run, codes.Length - first));
            int width = bytes[at++];
            ulong mask = (1UL << width) - 1;
            for (int i = 0, bit = 0; i < run.Length; i++, bit += width)
            {
                run[i] = (uint)((BinaryPrimitives.ReadUInt64LittleEndian(bytes[(at + (bit >> 3))..]) >> (bit & 7)) & mask);
            }

            at += ((run.Length * width) + 7) / 8;
        }
    }
}
