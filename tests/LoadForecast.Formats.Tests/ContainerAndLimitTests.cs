using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;

namespace LoadForecast.Formats.Tests;

public class ContainerAndLimitTests
{
    private const string Text = "meter,time,kwh\nMüller,2024-01-18T00:00Z,1\nMüller,2024-01-18T00:30Z,2\n";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void The_encoding_is_known_by_the_content(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);

        Read read = Read.Bytes([.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(Text)]);

        Assert.Equal(("Müller 2024-01-18 00:00 30: 1 2", name == "latin1"), (read.Brief(), read.Notes.Contains("windows-1252")));
    }

    [Theory]
    [InlineData("windows-1252", "Hauptstraße 5")]
    [InlineData("windows-1252", "Bäckerei Süß")]
    [InlineData("windows-1252", "O’Neil – Café")]
    [InlineData("utf-8", "Bäckerei Süß")]
    [InlineData("utf-8", "東京 🎨")]
    public void Names_keep_their_letters(string encoding, string id) =>
        Assert.Equal(
            id,
            Read.Bytes(
                    (CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.UTF8).GetBytes(
                        Text.Replace("Müller", id)
                    )
                )
                .Meters[0]
                .Id
        );

    [Fact]
    public void The_encoding_can_be_named()
    {
        byte[] unmarked = Encoding.Unicode.GetBytes(Text),
            damaged = [.. Encoding.UTF8.GetBytes(Text), 0xff];

        Assert.Contains("UTF-16 without a byte order mark", Read.Refusal(unmarked));
        Assert.Equal("Müller", Read.Bytes(unmarked, new() { Encoding = "utf-16" }).Meters[0].Id);
        Assert.Equal("Müller", Read.Bytes(damaged, new() { Encoding = "utf-8" }).Meters[0].Id);
    }

    [Fact]
    public void A_name_far_down_is_not_garbled_without_a_word() =>
        Assert.Contains(
            "Name its encoding",
            Read.Refusal(
                Encoding.Latin1.GetBytes(
                    Hours.Table("meter,time,kwh", hour => $"{(hour < 50_000 ? "a" : "Müller")},{Hours.At(hour)}Z,1", 50_002)
                )
            )
        );

    [Fact]
    public void Files_without_ids_are_one_meter_unless_they_cover_the_same_time()
    {
        static (string, byte[]) File(string name, int hour, int kwh) =>
            (name, Encoding.UTF8.GetBytes($"time,kwh\n2024-01-18T0{hour}:00Z,{kwh}\n2024-01-18T0{hour}:30Z,{kwh}"));

        Assert.Equal(
            "meter 2024-01-18 00:00 30: 1 1 2 2",
            Read.Bytes(Read.Zip(File("a.csv", 0, 1), File("b.csv", 1, 2), ("__MACOSX/._a.csv", [0]), ("terms.pdf", [0]))).Brief()
        );
        Assert.Equal(
            "a 2024-01-18 00:00 30: 1 1 | b 2024-01-18 00:00 30: 2 2",
            Read.Bytes(Read.Zip(File("a.csv", 0, 1), File("b.csv", 0, 2))).Brief()
        );
    }

    [Fact]
    public void NEM12_registers_add_up_across_files_and_a_whole_channel_replaces_them()
    {
        static (string, byte[]) Nem(string name, string suffix, int kwh) =>
            (
                name,
                Encoding.UTF8.GetBytes(
                    $"200,N1,E1E2,1,{suffix},,,kWh,60,\n300,20240118,{string.Join(',', Enumerable.Repeat(kwh, 24))},A"
                )
            );

        Assert.StartsWith(
            "N1 2024-01-17 14:00 60: 7 7",
            Read.Bytes(Read.Zip(Nem("1", "E1", 1), Nem("2", "E2", 2), Nem("3", "E1", 5))).Brief()
        );
        Assert.StartsWith(
            "N1 2024-01-17 14:00 60: 9 3",
            Read.Bytes(
                    Read.Zip(
                        Nem("1", "E1", 1),
                        Nem("2", "E2", 2),
                        ("3", "meter_id,timestamp,kwh\nN1,2024-01-17T14:00Z,9"u8.ToArray())
                    )
                )
                .Brief()
        );
    }

    [Fact]
    public void A_packed_file_that_was_cut_or_changed_is_never_read_as_other_readings()
    {
        byte[] plain = Encoding.UTF8.GetBytes(Synthetic.Homes(1, 1).ToCsv());
        foreach (byte[] whole in new[] { Read.Gzip(plain), Read.Zip(("a.csv", plain)) })
        {
            Assert.All(Enumerable.Range(0, whole.Length), length => Read.Refusal(whole[..length]));
            Assert.All(Enumerable.Range(0, whole.Length), at =>
            {
                byte[] changed = [.. whole[..at], (byte)(whole[at] ^ 4), .. whole[(at + 1)..]];
                Assert.True(
                    Record.Exception(() => Assert.Equal(Read.Bytes(plain).Csv(), Read.Bytes(changed).Csv()))
                        is null
                            or InputException,
                    $"Byte {at}"
                );
            });
        }
    }

    [Fact]
    public void A_bomb_is_refused()
    {
        byte[] bomb =
        [
            .. Encoding.UTF8.GetBytes(Text),
            .. Enumerable.Repeat(Encoding.UTF8.GetBytes(new string(' ', 1 << 20) + "\n"), 130).SelectMany(line => line),
        ];

        Assert.Contains("unpacks to more than 128 MB", Read.Refusal(Read.Gzip(bomb)));
        Assert.Contains("unpacks to more than 128 MB", Read.Refusal(Read.Zip(("a.csv", bomb))));
        Assert.Contains(
            "packed more than 3 times",
            Read.Refusal(Read.Gzip(Read.Gzip(Read.Gzip(Read.Gzip(Encoding.UTF8.GetBytes(Text))))))
        );
    }

    [Theory]
    [InlineData(FileLimits.LineLength + 1)]
    [InlineData(FileLimits.LineLength * 10)]
    public void An_endless_line_is_refused(int length) =>
        Assert.Contains("line 4: the line is longer than", Read.Refusal(Text + new string('9', length)));

    [Fact]
    public void Too_many_meters_are_refused_at_the_first_too_many() =>
        Assert.Contains(
            $"line {FileLimits.Meters + 2}, column meter: there are over",
            Read.Refusal(
                $"meter,time,kwh\n{string.Concat(Enumerable.Range(0, FileLimits.Meters + 5).Select(id => $"m{id},2024-01-18T00:00Z,1\n"))}"
            )
        );

    [Fact]
    public void A_file_that_is_too_large_is_refused_unread() =>
        Assert.Contains(
            "larger than 16 GB",
            Assert.Throws<InputException>(() => new MeterFiles().Add(new Endless(), new FileReport("big", new()))).Message
        );

    [Fact]
    public void XML_entities_are_not_resolved()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("value.txt"), "5");

        Assert.Contains(
            "entities are never resolved",
            Read.Refusal(
                $"<?xml version=\"1.0\"?><!DOCTYPE feed [<!ENTITY x SYSTEM \"{new Uri(folder.PathOf("value.txt"))}\">]><feed><entry>&x;</entry></feed>"
            )
        );
    }

    [Fact]
    public void An_id_that_looks_like_a_formula_stays_text()
    {
        Read read = Read.Text("meter,time,kwh\n=1+1,2024-01-18T00:00Z,1\n=1+1,2024-01-18T00:30Z,2");

        Assert.StartsWith("'=1+1,", read.Csv());
        Assert.StartsWith(
            "'=1+1,",
            QualityCsv.Row(new("=1+1", read.Meters[0].Whole(Channel.Import).Kwh), read.Meters[0].Grid, new(1, []))
        );
    }

    private sealed class Endless : MemoryStream
    {
        public override long Length => FileLimits.FileBytes + 1;
    }
}
