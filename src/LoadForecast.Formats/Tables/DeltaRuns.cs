using Parquet.Meta;

namespace LoadForecast.Formats.Tables;

/// <summary>Parquet's delta encodings, which declare sizes of their own within a page.</summary>
internal static class DeltaRuns
{
    // Writers use from 128 to a few thousand.
    private const int MostInABlock = 1 << 16;

    public static bool AreUsedBy(Encoding encoding) =>
        encoding is Encoding.DELTA_BINARY_PACKED or Encoding.DELTA_LENGTH_BYTE_ARRAY or Encoding.DELTA_BYTE_ARRAY;

    /// <summary>How much the page's texts grow by, as each repeats a start of the one before. Throws for a size that cannot be true.</summary>
    public static long RepeatedBytes(BinaryReader page, Encoding encoding, int most)
    {
        long repeated = encoding == Encoding.DELTA_BYTE_ARRAY ? Numbers(page, most).Sum(length => (long)(uint)length) : 0;
        Header(page, most);
        return repeated;
    }

    private static (int Parts, int InAPart, long Count) Header(BinaryReader page, int most)
    {
        long block = page.Read7BitEncodedInt64();
        long parts = page.Read7BitEncodedInt64();
        long count = page.Read7BitEncodedInt64();
        return
            block is > 0 and <= MostInABlock
            && parts > 0
            && parts <= block
            && block / parts % 8 == 0
            && count >= 0
            && count <= most
            ? ((int)parts, (int)(block / parts), count)
            : throw new InvalidDataException("A delta block's size cannot be true.");
    }

    private static IEnumerable<int> Numbers(BinaryReader page, int most)
    {
        (int parts, int inAPart, long left) = Header(page, most);
        int number = (int)ThriftShape.Signed(page);
        if (left-- > 0)
        {
            yield return number;
        }

        while (left > 0)
        {
            int least = (int)ThriftShape.Signed(page);
            foreach (byte width in page.ReadBytes(parts).TakeWhile(_ => left > 0))
            {
                byte[] bits = page.ReadBytes(inAPart / 8 * width);
                for (int at = 0; at < inAPart && left > 0; at++, left--)
                {
                    yield return number += least + Unpacked(bits, at * width, width);
                }
            }
        }
    }

    private static int Unpacked(byte[] bits, int first, int width)
    {
        int number = 0;
        for (int bit = first + width - 1; bit >= first; bit--)
        {
            number = (number << 1) | ((bits[bit / 8] >> (bit % 8)) & 1);
        }

        return number;
    }
}
