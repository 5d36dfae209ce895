using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Tests.Customers;

public class AttendanceTests
{
    private const int Days = 200;

    [Theory]
    [InlineData(2, 1)]
    [InlineData(6, 0.5)]
    [InlineData(10, 0.25)]
    [InlineData(29, 0)]
    public void With_no_past_the_chance_halves_every_four_days_after_two_of_grace(int days, double chance) =>
        Assert.Equal(chance, Chance(Book([(Days - days, Days)])), 6);

    [Fact]
    public void The_portfolios_own_past_decides()
    {
        (int, int)[] Past(int length) => [.. Enumerable.Range(1, 8).Select(i => (10 * i, (10 * i) + length))];

        // Eight past silences, and the guess of 0.25 with the weight of two.
        Assert.Equal(8.5 / 10, Chance(Book([(Days - 10, Days), .. Past(12)])), 6);
        Assert.Equal(0.5 / 10, Chance(Book([(Days - 10, Days), .. Past(Days)])), 6);

        // Those that were back sooner say nothing of one that is not.
        Assert.Equal(0.25, Chance(Book([(Days - 10, Days), .. Past(5)])), 6);
    }

    [Fact]
    public void When_many_stop_on_one_day_the_single_leavers_of_the_past_count_for_little()
    {
        Dataset data = Book([.. Enumerable.Repeat((Days - 6, Days), 20), .. Enumerable.Range(1, 8).Select(i => (10 * i, Days))]);

        Assert.Equal((0.1 * (1.0 / 10)) + (0.9 * 0.5), Chance(data), 6);
    }

    [Fact]
    public void A_meter_whose_end_would_be_stated_is_late_however_long_it_is_silent()
    {
        Dataset data = Book([(Days - 60, Days)]);
        double With(string attributes) => Chance(data.WithMeters([data.Meters[0].Stating(attributes), .. data.Meters.Skip(1)]));

        Assert.Equal((1, 0), (With("supply_from=2020-01-01 supply_to=open"), With("supply_from=2020-01-01")));
    }

    [Fact]
    public void Days_on_which_nobody_reported_are_no_silence()
    {
        Dataset data = Book([(Days - 21, Days)]);

        Assert.Equal(
            1,
            Chance(
                data.WithMeters(
                    data.Meters.Select(meter =>
                        meter.Changed((step, kwh) => (step - data.First) / 24 is >= Days - 21 and < Days - 1 ? float.NaN : kwh)
                    )
                )
            )
        );
    }

    [Fact]
    public void What_happens_after_the_cut_off_has_no_say()
    {
        (Dataset back, Dataset gone) = (Book([(100, 112), (20, 40)]), Book([(100, Days), (20, 40)]));
        int cutoff = back.First + (110 * 24);

        Assert.Equal(gone.AttendanceAt(cutoff).ChanceOf(gone.Meters[0]), back.AttendanceAt(cutoff).ChanceOf(back.Meters[0]));
        Assert.Equal(1.5 / 3, back.AttendanceAt(cutoff).ChanceOf(back.Meters[0]), 6);
    }

    private static double Chance(Dataset data) => data.AttendanceAt(data.End).ChanceOf(data.Meters[0]);

    // A meter for each silence, and more that never fall silent.
    private static Dataset Book((int From, int To)[] silences) =>
        Synthetic.Hourly(
            24 * Days,
            [
                .. silences
                    .Concat(Enumerable.Repeat((From: 0, To: 0), 30))
                    .Select(
                        (silence, i) =>
                            (
                                $"m{i:00}",
                                (Func<int, double>)(hour => hour / 24 >= silence.From && hour / 24 < silence.To ? double.NaN : 1)
                            )
                    ),
            ]
        );
}
