using System.Text;
using LoadForecast.Core.Metering;

namespace LoadForecast.Formats.Tests;

/// <summary>The reader remembers ids and times from row to row, and looks once at meters with the same times.</summary>
public class ManyMetersTests
{
    [Theory]
    [InlineData("by meter")]
    [InlineData("by time")]
    [InlineData("newest first")]
    [InlineData("shuffled")]
    public void The_order_of_the_rows_changes_nothing(string order)
    {
        (string Meter, int Hour)[] rows =
        [
            .. "a ab b".Split(' ').SelectMany(meter => Enumerable.Range(0, 4).Select(hour => (meter, hour))).Except([("ab", 1)]),
        ];
        rows = order switch
        {
            "by time" => [.. rows.OrderBy(row => row.Hour)],
            "newest first" => [.. rows.OrderByDescending(row => row.Hour)],
            "shuffled" => [.. rows.Index().OrderBy(row => row.Index * 7 % rows.Length).Select(row => row.Item)],
            _ => rows,
        };

        var read = Read.Text(
            "meter_id,date,time,kwh\n"
                + string.Concat(
                    rows.Select(row => $"{row.Meter},2024-06-01,0{row.Hour}:00,{row.Meter.Length}.{(row.Hour * 3 % 4) + 1}\n")
                ),
            Read.Utc
        );

        Assert.Equal(
            "a 2024-06-01 00:00 60: 1.1 1.4 1.3 1.2 | ab 2024-06-01 00:00 60: 2.1 - 2.3 2.2 | b 2024-06-01 00:00 60: 1.1 1.4 1.3 1.2",
            read.Brief()
        );
    }

    [Fact]
    public void A_meter_keeps_its_own_interval_between_others_that_start_with_it()
    {
        var text = new StringBuilder("meter_id,timestamp,kwh\n");
        foreach ((string meter, int minutes) in new[] { ("a", 30), ("b", 30), ("c", 60), ("d", 30) })
        {
            text.Append(Rows(meter, minutes, 24));
        }

        Assert.Equal([30, 30, 60, 30], Read.Text(text.ToString()).Meters.Select(meter => meter.Grid.Minutes));
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_fault_names_its_line_after_a_cell_of_two_lines(string end)
    {
        string text =
            "meter_id,timestamp,kwh,note\na,2024-06-01T00:00Z,1,\"two\nlines\"\na,2024-06-01T01:00Z,2,\na,2024-06-01T02:00Z,x,\n";

        Assert.Contains("line 5, column kwh", Read.Refusal(text.ReplaceLineEndings(end)));
    }

    [Fact]
    public void A_further_row_allocates_little_more_than_its_reading()
    {
        static long Allocated(int meters)
        {
            byte[] file = Encoding.UTF8.GetBytes(
                "meter_id,timestamp,kwh\n"
                    + string.Concat(Enumerable.Range(0, meters).Select(meter => Rows($"m{meter}", 30, 4000)))
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Equal(4000, Read.Bytes(file).Meters[^1].Whole(Channel.Import).Kwh.Length);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(1);

        // A reading is held twice, at four bytes each time. The smallest object has 24.
        Assert.InRange((Allocated(60) - Allocated(10)) / (50 * 4000), 0, 20);
    }

    private static string Rows(string meter, int minutes, int count) =>
        string.Concat(
            Enumerable
                .Range(0, count)
                .Select(step => $"{meter},{new DateTime(2024, 6, 1).AddMinutes(step * minutes):s}Z,0.{(step * 7 % 9) + 1}\n")
        );
}
