using System.Text;
using static System.BitConverter;

namespace LoadForecast.Formats.Tests;

/// <summary>Small files that declare large sizes. What the whole process allocates is counted, so nothing runs beside them.</summary>
[CollectionDefinition(nameof(DeclaredSizeTests), DisableParallelization = true)]
[Collection(nameof(DeclaredSizeTests))]
public class DeclaredSizeTests
{
    private const int Huge = 300_000_000;
    private const string Damaged = "damaged",
        TooMuch = "unpacks to more than 128 MB";

    // Numbers of parquet.thrift.
    private const int Snappy = 1,
        Gzip = 2,
        Zstd = 6,
        Delta = 5,
        DeltaTexts = 7,
        Integers = 2,
        Texts = 6;

    private static readonly byte[] One = GetBytes(1L);

    private static readonly Dictionary<string, (Func<byte[]> File, string Refusal)> Files = new()
    {
        ["a text in the footer"] = (() => Framed([], [0x68, .. Unsigned(Huge)]), Damaged),
        ["a text that is marked as a number"] = (() => Framed([], [0x65, .. Unsigned(Huge), 0]), Damaged),
        ["a list in the footer"] = (() => Framed([], [0x49, 0xfc, .. Unsigned(Huge / 8), 0]), Damaged),
        ["a text in a page's header"] = (() => Parquet([0x98, .. Unsigned(Huge)]), Damaged),
        ["a column's values"] = (() => Parquet(Page(One), values: Huge / 8), TooMuch),
        ["a row group in a padded file"] = (
            () => Parquet([.. Page(One, Huge / 8), .. new byte[2 << 20]], values: Huge / 8),
            "smaller row groups"
        ),
        ["a page's size"] = (() => Parquet(Page(Read.Gzip(One), size: Huge), Gzip), TooMuch),
        ["a dictionary's entries"] = (
            () => Parquet([.. Number(2), .. Number(8), .. Number(8), 0x4c, .. Number(Huge / 8), 0, 0, .. One, .. Page(One)]),
            TooMuch
        ),
        ["Snappy's own size"] = (() => Parquet(Page([.. Unsigned(Huge), 0, 0]), Snappy), TooMuch),
        ["Zstandard's own size"] = (
            () => Parquet(Page([0x28, 0xb5, 0x2f, 0xfd, 0xa0, .. GetBytes(Huge), 1, 0, 0]), Zstd),
            TooMuch
        ),
        ["a delta block"] = (() => Parquet(Page([.. Unsigned(Huge / 8), 1, 2, 0], 2, Delta), values: 2), Damaged),
        ["texts that repeat the one before"] = (() => Parquet(Page(RepeatedText(), 2049, DeltaTexts), 0, 2049, Texts), TooMuch),
        ["a workbook's last column"] = (() => Workbook("ZZZZZ1"), "too large"),
        ["a workbook's last cell"] = (() => Workbook("XFD30000"), "too large"),
        ["an xls file's sectors"] = (() => Xls(sectorBits: 28, tableSectors: 0), Damaged),
        ["an xls file's table of sectors"] = (() => Xls(sectorBits: 9, tableSectors: 5000), Damaged),
    };

    public static TheoryData<string> Sizes { get; } = [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void No_memory_is_taken_on_a_files_word(string size)
    {
        byte[] file = Files[size].File();
        long before = GC.GetTotalAllocatedBytes(precise: true);

        string refusal = Read.Refusal(file);

        Assert.InRange(GC.GetTotalAllocatedBytes(precise: true) - before, 0, Huge / 10);
        Assert.Contains(Files[size].Refusal, refusal);
    }

    [Fact]
    public void More_columns_than_meters_are_refused_at_the_first_line()
    {
        byte[] file = Encoding.UTF8.GetBytes($"time,{string.Join(',', Enumerable.Range(0, 510_000))}\n2024-01-18T00:00Z,1");
        long before = GC.GetTotalAllocatedBytes(precise: true);

        Assert.Contains("line 1: there are 510,001 columns", Read.Refusal(file));
        Assert.InRange(GC.GetTotalAllocatedBytes(precise: true) - before, 0, Huge / 3);
    }

    [Fact]
    public void The_same_file_with_true_sizes_is_refused_only_for_what_it_holds() =>
        Assert.DoesNotMatch($"{Damaged}|{TooMuch}", Read.Refusal(Parquet(Page(One))));

    [Fact]
    public void Columns_that_are_nested_without_end_do_not_fill_the_stack()
    {
        const int Depth = 200_000;
        byte[] group = [0x48, 1, (byte)'g', .. Number(1), 0];

        Assert.Contains(
            Damaged,
            Read.Refusal(
                Framed([], [0x29, 0xfc, .. Unsigned(Depth), .. Enumerable.Repeat(group, Depth).SelectMany(each => each), 0])
            )
        );
    }

    private static byte[] Unsigned(long number) =>
        number < 128 ? [(byte)number] : [(byte)(number | 128), .. Unsigned(number >> 7)];

    // A field's first byte has the step from the field before, and then the type: 5 for a number, 8 text, 9 a list, c a structure.
    private static byte[] Number(long value, int step = 1) => [(byte)((step << 4) | 5), .. Unsigned(value * 2)];

    private static byte[] Framed(byte[] pages, byte[] footer) =>
        [.. "PAR1"u8, .. pages, .. footer, .. GetBytes(footer.Length), .. "PAR1"u8];

    private static byte[] Page(byte[] content, int values = 1, int encoding = 0, int? size = null)
    {
        byte[] sizes = [.. Number(0), .. Number(size ?? content.Length), .. Number(content.Length)];
        return [.. sizes, 0x2c, .. Number(values), .. Number(encoding), 0, 0, .. content];
    }

    /// <summary>One column, named a.</summary>
    private static byte[] Parquet(byte[] pages, int codec = 0, long values = 1, int type = Integers)
    {
        byte[] name = [1, (byte)'a'];
        byte[] schema = [0x29, 0x2c, 0x48, .. name, .. Number(1), 0, .. Number(type), .. Number(0, step: 2), 0x18, .. name, 0];
        byte[] column = [.. Number(type), 0x29, 0x18, .. name, .. Number(codec), .. Number(values), .. Number(4, step: 4), 0];
        return Framed(pages, [.. schema, 0x29, 0x1c, 0x19, 0x1c, 0x3c, .. column, 0, .. Number(values, step: 2), 0, 0]);
    }

    // Each text is the one before and 128 bytes more.
    private static byte[] RepeatedText()
    {
        byte[] Run(int first, int step) =>
            [.. Unsigned(2048), 1, .. Unsigned(2049), .. Unsigned(first * 2), .. Unsigned(step * 2), 0];
        return [.. Run(0, 128), .. Run(128, 0), .. new byte[2049 * 128]];
    }

    private static byte[] Workbook(string lastCell)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        static (string, byte[]) Part(string name, string xml) => ($"xl/{name}", Encoding.UTF8.GetBytes(xml));
        return Read.Zip(
            Part(
                "workbook.xml",
                $"<workbook {Main} xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet name='a' sheetId='1' r:id='a'/></sheets></workbook>"
            ),
            Part(
                "_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'><Relationship Id='a' Target='worksheets/a.xml'/></Relationships>"
            ),
            Part(
                "worksheets/a.xml",
                $"<worksheet {Main}><sheetData><row r='{string.Concat(lastCell.Where(char.IsDigit))}'><c r='{lastCell}'><v>1</v></c></row></sheetData></worksheet>"
            )
        );
    }

    // Its only sector is all zeros, and so names itself as the next.
    private static byte[] Xls(byte sectorBits, int tableSectors)
    {
        var file = new byte[1024];
        Convert.FromHexString("D0CF11E0A1B11AE1").CopyTo(file, 0);
        (file[28], file[29], file[30], file[32]) = (0xfe, 0xff, sectorBits, 6);
        GetBytes(tableSectors).CopyTo(file, 72);
        file.AsSpan(80, 432).Fill(0xff);
        return file;
    }
}
