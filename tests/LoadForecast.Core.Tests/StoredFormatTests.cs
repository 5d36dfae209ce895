namespace LoadForecast.Core.Tests;

public class StoredFormatTests
{
    [Fact]
    public void A_reader_is_told_which_version_it_reads() =>
        Assert.Equal(
            2,
            new StoredFormat("note", "TEST", 3).Read(new StoredFormat("note", "TEST", 2).Write(_ => { }), reader =>
                reader.Version
            )
        );

    private static readonly StoredFormat Format = new("thing", "TEST", 1);

    [Fact]
    public void Any_flipped_bit_or_lost_tail_is_noticed()
    {
        byte[] stored = Format.WriteJson("content");
        Assert.Equal("content", Format.ReadJson<string>(stored));

        for (int at = 0; at < stored.Length; at++)
        {
            byte[] flipped = [.. stored];
            flipped[at] ^= 1;
            Assert.Contains("damaged", Assert.Throws<InputException>(() => Format.ReadJson<string>(flipped)).Message);
            Assert.Contains("damaged", Assert.Throws<InputException>(() => Format.ReadJson<string>(stored[..at])).Message);
        }
    }

    [Fact]
    public void A_newer_format_asks_for_an_upgrade() =>
        Assert.Contains(
            "Upgrade",
            Assert.Throws<InputException>(() => Format.ReadJson<int>((Format with { Version = 2 }).WriteJson(1))).Message
        );
}
