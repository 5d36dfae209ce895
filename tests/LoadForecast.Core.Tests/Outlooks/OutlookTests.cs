using LoadForecast.Core.Metering;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using static LoadForecast.Testing.HeatedTown;

namespace LoadForecast.Core.Tests.Outlooks;

/// <summary>Expected values come from the formula of <see cref="HeatedTown"/>.</summary>
public class OutlookTests
{
    private static readonly Lazy<(Outlook Outlook, IntervalBands Intervals)> Year = new(() =>
        Make(
            Of([Customer("a", 1).Stating("segment=home"), Customer("b", 3).Stating("segment=shop")]),
            new()
            {
                Scenarios =
                [
                    new("Cold", WinterC: -2),
                    new("As 2015", WeatherYear: 2015),
                    new("No shops", Segment: "SHOP", CustomersPercent: -100, From: new DateOnly(2024, 7, 1)),
                    new("Solar", SolarKw: 1),
                ],
            }
        )
    );

    private static Outlook Outlook => Year.Value.Outlook;

    [Fact]
    public void Each_months_energy_is_that_of_the_usual_weather_in_peak_and_off_peak_hours()
    {
        Assert.All(Outlook.By(PeriodKind.Month), month =>
        {
            Near(4 * UsualKwh(month), month.Kwh.Mean, 0.025);
            Near(
                4 * UsualKwh(month, step => Calendar[step] is { IsWeekend: false, Slot: >= 8 and < 20 }),
                month.PeakKwh.Mean,
                0.025
            );
            Near(month.Kwh.Mean, month.PeakKwh.Mean + month.OffPeakKwh.Mean, 1e-5);
        });

        // February 2024 has 29 days, of which 21 are weekdays.
        Assert.Equal(
            ("2024-02", 29 * 24, 21 * 12),
            Outlook.By(PeriodKind.Month)[1] is var february ? (february.Period, february.Hours, february.PeakHours) : default
        );
        Assert.Equal(
            ["2024-Q1", "2024-Q2", "2024-Q3", "2024-Q4"],
            Outlook.By(PeriodKind.Quarter).Select(quarter => quarter.Period)
        );
    }

    [Fact]
    public void Means_add_up_and_quantiles_come_from_whole_paths()
    {
        (PeriodFigures year, PeriodFigures[] months, IntervalBands hours) = (
            Outlook.By(PeriodKind.Year).Single(),
            Outlook.By(PeriodKind.Month),
            Year.Value.Intervals
        );

        Near(year.Kwh.Mean, months.Sum(month => month.Kwh.Mean), 1e-5);
        Near(year.Kwh.Mean, hours.Mean.Measured().Sum(hour => (double)hour.Value), 1e-4);
        Near(year.Kwh.Mean, Outlook.SegmentNames().Sum(segment => Outlook.By(PeriodKind.Year, segment)[0].Kwh.Mean), 1e-5);

        // A year's months are not all cold at once, nor are a month's hours. But a month's highest hour is above any one hour's mean.
        double Excess(double kwh) => kwh - year.Kwh.Mean;
        Assert.InRange(Excess(year.Kwh.P90), 1, 0.9 * Excess(months.Sum(month => month.Kwh.P90)));
        Assert.True(
            Excess(months.Sum(month => month.Kwh.P90))
                < 0.9 * Excess(hours.Quantile(QuantileLevels.P90).Measured().Sum(hour => hour.Value))
        );
        Assert.True(year.MaxKw.P05 > hours.Mean.Range().Highest);
    }

    [Fact]
    public void A_cold_winter_adds_its_degrees_in_winter_and_nothing_in_summer()
    {
        double[] added =
        [
            .. Outlook
                .By(PeriodKind.Month, scenario: "Cold")
                .Zip(Outlook.By(PeriodKind.Month), (cold, usual) => cold.Kwh.Mean - usual.Kwh.Mean),
        ];

        Near(4 * 2 * KwhPerDegree * 31 * 24, added[11], 0.1);
        Assert.Equal(0, added[6]);
    }

    [Fact]
    public void A_past_years_weather_is_taken_date_by_date_although_it_has_no_readings()
    {
        int back = StepOf("2024-03-01") - StepOf("2015-03-01");

        Assert.All(Outlook.By(PeriodKind.Month, scenario: "As 2015")[2..], month =>
            Near(4 * StepsOf(month).Sum(step => KwhAt(step, CelsiusAt(step - back))), month.Kwh.Mean, 0.015)
        );
    }

    [Fact]
    public void A_segment_that_is_lost_goes_from_its_day_on()
    {
        PeriodFigures[] without = Outlook.By(PeriodKind.Month, scenario: "No shops");

        Assert.Equal(Outlook.By(PeriodKind.Month)[5].Kwh, without[5].Kwh);
        Assert.Equal((Outlook.By(PeriodKind.Month, "home")[6].Kwh, 1), (without[6].Kwh, without[6].Customers));
    }

    [Fact]
    public void A_kilowatt_of_panels_takes_off_a_likely_years_yield_and_leaves_the_winter_evenings()
    {
        (PeriodFigures usual, PeriodFigures solar) = (
            Outlook.By(PeriodKind.Year)[0],
            Outlook.By(PeriodKind.Year, scenario: "Solar")[0]
        );

        // UTC lies on the equator, where a kW of panels gives some 1,200 to 1,800 kWh a year.
        Assert.InRange(usual.Kwh.Mean - solar.Kwh.Mean, 1200, 1800);
        Near(usual.MaxKw.Mean, solar.MaxKw.Mean, 0.02);
    }

    [Fact]
    public void Past_load_at_normal_weather_is_rid_of_each_months_own()
    {
        Outlook outlook = Make(
            Of([Customer("a", 1, "2014-01-01", "2016-01-01")], weatherFrom: "2011-01-01"),
            new() { Months = 1 }
        ).Outlook;
        PastMonth[] cold = [.. outlook.Past.Where(month => month.FirstDay.Year == 2015)];
        int[] steps = [.. Enumerable.Range(StepOf("2015-01-01"), 365 * 24)];

        // The five known years are 0.6 °C below the usual on average, since 2015 is one of them.
        Near(steps.Sum(step => KwhAt(step, CelsiusAt(step))), cold.Sum(month => month.Kwh), 0.001);
        Near(steps.Sum(step => KwhAt(step, UsualCelsius(step) - 0.6)), cold.Sum(month => month.NormalKwh), 0.012);
    }

    [Fact]
    public void Contracts_renewal_growth_and_joiners_size_the_book()
    {
        double year = Enumerable.Range(StepOf("2023-01-01"), 8760).Sum(step => KwhAt(step, CelsiusAt(step)));
        Meter[] meters =
        [
            Customer("stays", 1).Stating("segment=home"),
            Customer("read only in winter", 2, from: "2023-11-01").Stating("segment=home"),
            Customer("ends", 4).Stating("segment=home supply_to=2024-01-31"),
            Customer("has left", 8, until: "2023-07-01").Stating("segment=home supply_to=2023-06-30"),
            new Meter("joins", default).Stating($"segment=home supply_from=2024-03-01 annual_kwh={16 * year}"),
            Customer("grows", 1).Stating("segment=shop"),
        ];

        Outlook outlook = Make(
            Of(meters),
            new() { Months = 15, Plans = [new(RenewalPercent: 50), new("shop", GrowthPercent: 100)] }
        ).Outlook;

        PeriodFigures[] homes = outlook.By(PeriodKind.Month, "home");
        Assert.All(
            new (int Month, double Size, double Contracted, double Customers)[]
            {
                (0, 7, 7, 3),
                (1, 5, 3, 2.5),
                (2, 21, 19, 3.5),
                (14, 20, 19, 3.3),
            },
            each =>
            {
                PeriodFigures month = homes[each.Month];
                Near(each.Size * UsualKwh(month), month.Kwh.Mean, 0.025);
                Near(each.Contracted * UsualKwh(month), month.ContractedKwh, 0.025);
                Assert.Equal(each.Customers, month.Customers, 0.11);
            }
        );

        // Nobody knows whether the large customer will renew.
        Near(3 * UsualKwh(homes[1]), homes[1].Kwh.P25, 0.03);
        Near(7 * UsualKwh(homes[1]), homes[1].Kwh.P75, 0.03);
        PeriodFigures shops = outlook.By(PeriodKind.Month, "shop")[12];
        Near(Math.Pow(2, 381.5 / 365.25) * UsualKwh(shops), shops.Kwh.Mean, 0.025);
        Assert.True(outlook.By(PeriodKind.Year)[1].IsPartial());
    }

    [Fact]
    public void A_months_variance_splits_into_weather_customers_and_the_rest()
    {
        Meter[] known = [Customer("a", 1, "2013-01-01", "2015-04-01"), Customer("b", 1, "2013-01-01", "2015-04-01")];
        Outlook outlook = Make(Of(known), new() { From = new DateOnly(2015, 1, 1), Months = 6 }).Outlook;

        // Nobody knew of a third customer, who comes in February. In March the first uses 10% more.
        Dataset later = Of([
            known[0].Changed((step, kwh) => step >= StepOf("2015-03-01") ? 1.1f * kwh : kwh),
            known[1],
            Customer("c", 1, "2015-02-01", "2015-03-01").Stating("supply_to=2015-02-28"),
        ]);
        MonthScore[] scores = MonthScore.Of(outlook, Book.Of([later], later.End, ""), new Work(2));

        double[] each = [.. outlook.By(PeriodKind.Month).Select(month => month.Kwh.Mean / 2)];
        int[] january = [.. Enumerable.Range(StepOf("2015-01-01"), 31 * 24)];

        // Normal is the same days of each known year, moved by up to 28 days.
        double winters = (
            from years in Enumerable.Range(0, 5)
            from days in Enumerable.Range(-28, 57)
            from step in january
            let then = step - (24 * ((365 * years) + days))
            where then >= StepOf("2011-01-01")
            select CelsiusAt(then) - UsualCelsius(then)
        ).Average();
        Assert.Equal(3, scores.Length);
        Assert.All(scores, month =>
            Assert.Equal(month.ActualKwh - month.Kwh.Mean, month.WeatherKwh + month.CustomersKwh + month.RestKwh, 0.01)
        );
        Near(2 * january.Sum(step => KwhAt(step, CelsiusAt(step))), scores[0].ActualKwh, 0.002);
        Assert.Equal(
            2 * january.Sum(step => KwhPerDegree * (UsualCelsius(step) + winters - CelsiusAt(step))),
            scores[0].WeatherKwh,
            0.025 * each[0]
        );
        Assert.Equal([0, 1, 0], scores.Zip(each, (month, kwh) => Math.Round(month.CustomersKwh / kwh, 1) + 0.0));
        Assert.Equal(0.1, scores[2].RestKwh / each[2], 0.04);
    }

    [Fact]
    public void Nothing_from_its_first_day_on_has_a_say_and_neither_have_the_partitions()
    {
        var terms = new OutlookTerms
        {
            From = new DateOnly(2023, 10, 1),
            Months = 2,
            Segments = "",
        };
        int cutoff = StepOf("2023-10-01");
        Dataset data = Of([Customer("a", 1, "2023-01-01"), Customer("b", 2, "2023-03-01")], weatherFrom: "2020-01-01");
        Dataset spoilt = data.WithMeters([
                .. data.Meters.Select(meter => meter.Changed((step, kwh) => step < cutoff ? kwh : 9 * kwh)),
                Customer("c", 5, "2023-10-01"),
            ])
            .WithWeather(
                new Meteorology.Weather(data.Weather.Recorded.TemperatureC.Map((step, celsius) => step < cutoff ? celsius : 40))
            );

        byte[] Made(params Dataset[] partitions) =>
            OutlookMaker.Make(partitions, Calendar, Channel.Import, terms, new Work(partitions.Length)).Outlook.Save();

        Assert.Equal(Made(data), Made(spoilt));
        Assert.Equal(Made(data), Made([.. data.Meters.Reverse().Select(meter => data.With([meter]))]));
    }

    [Fact]
    public void A_short_history_says_what_is_assumed_and_widens_the_bands()
    {
        Outlook brief = Make(Of([Customer("a", 4, from: "2023-10-01")], weatherFrom: "2023-10-01"), new()).Outlook;

        static double Width(Outlook outlook) =>
            outlook.By(PeriodKind.Month)[6].Kwh is var july ? (july.P90 - july.P10) / july.Mean : 0;
        Assert.True(Width(brief) > 2 * Width(Outlook));
        Assert.Matches("do not cover every time of year.*under two years.*known for under a year", string.Concat(brief.Notes));
        Assert.DoesNotContain(Outlook.Notes, note => note.Contains("do not cover") || note.Contains("wider"));
        Assert.Contains(
            "need 14 days of readings",
            Assert.Throws<InputException>(() => Make(Of([Customer("a", 1, from: "2023-12-25")]), new())).Message
        );
    }

    [Theory]
    [InlineData("50", 0.5, 0.85)]
    [InlineData("-50", 1.05, 1.7)]
    public void A_season_whose_weather_is_unknown_goes_by_the_latitude(string latitude, double least, double most)
    {
        Meter meter = Customer("a", 1, from: "2023-10-01").Stating($"latitude={latitude} longitude=0");

        PeriodFigures[] months = Make(Of([meter], weatherFrom: "2023-10-01"), new() { Months = 7 }).Outlook.By(PeriodKind.Month);

        Assert.InRange(months[6].Kwh.Mean / months[0].Kwh.Mean, least, most);
    }

    [Fact]
    public void Weather_that_ends_before_the_readings_is_told_of()
    {
        Dataset data = Of([Customer("a", 1, from: "2023-06-01")], weatherFrom: "2023-06-01");

        Outlook outlook = Make(
            data.WithWeather(data.Weather.Recorded.Before(StepOf("2023-11-01"))),
            new() { Months = 1 }
        ).Outlook;

        Assert.Contains(outlook.Notes, note => note.StartsWith("The weather ends on 2023-10-31", StringComparison.Ordinal));
    }

    [Fact]
    public void A_load_of_zero_stays_zero_on_its_holidays_too()
    {
        var data = new Dataset(
            Calendar.Grid,
            Calendar.Zone,
            [Customer("empty", 0)],
            holidays: [new(2023, 1, 1), new(2024, 1, 1)]
        );

        Assert.All(Make(data, new() { Months = 1 }).Outlook.Figures, figures =>
            Assert.Equal((0, 0), (figures.Kwh.P95, figures.MaxKw.Mean))
        );
    }

    [Fact]
    public void Blocks_move_the_open_position_by_their_hours()
    {
        Hedge[] blocks =
        [
            new(HedgeProduct.Base, new(2024, 1, 1), new(2024, 2, 1), 0.005),
            new(HedgeProduct.Peak, new(2024, 2, 1), new(2024, 2, 29), 0.003),
            new(HedgeProduct.Peak, new(2024, 2, 1), new(2024, 2, 1), -0.001),
        ];

        (HedgeCover[] cover, PeriodFigures february) = (HedgeCover.Of(Outlook, blocks), Outlook.By(PeriodKind.Month)[1]);

        Assert.Equal([5 * 744, (5 * 696) + (2 * 252), 0], cover[..3].Select(month => month.HedgedKwh));
        Assert.Equal(february.Kwh.P90 - 3984, cover[1].OpenKwh.P90, 0.01);
        Assert.Equal(february.PeakKwh.Mean - (7 * 252), cover[1].OpenPeakKwh.Mean, 0.01);
        Assert.Equal(february.OffPeakKwh.P10 - (5 * 444), cover[1].OpenOffPeakKwh.P10, 0.01);
    }

    [Fact]
    public void A_block_cannot_end_within_a_month() =>
        Assert.Contains(
            "cannot end on 2024-01-15",
            Assert.Throws<InputException>(new Hedge(HedgeProduct.Base, new(2024, 1, 1), new(2024, 1, 15), 1).Checked).Message
        );

    [Fact]
    public void More_panels_are_not_taken_off_an_export()
    {
        var terms = new OutlookTerms
        {
            From = new DateOnly(2024, 1, 1),
            Segments = "",
            Scenarios = [new("Solar", SolarKw: 1)],
        };

        Assert.Contains(
            "outlook of net load",
            Assert
                .Throws<InputException>(() =>
                    OutlookMaker.Make([Of([Customer("a", 1)])], Calendar, Channel.Export, terms, new Work(1))
                )
                .Message
        );
    }

    [Fact]
    public void A_segment_whose_month_is_missing_counts_as_its_model_says_for_that_weather()
    {
        Meter late = Customer("late", 1)
            .Changed((step, kwh) => step >= StepOf("2023-02-01") && step < StepOf("2023-03-01") ? float.NaN : kwh);

        Outlook outlook = Make(
            Of([late.Stating("segment=home"), Customer("read", 3).Stating("segment=shop")]),
            new() { Months = 1 }
        ).Outlook;

        PastMonth february = outlook.Past.Single(month => month.Segment == "home" && month.FirstDay == new DateOnly(2023, 2, 1));
        Near(Enumerable.Range(StepOf("2023-02-01"), 28 * 24).Sum(step => KwhAt(step, CelsiusAt(step))), february.Kwh, 0.015);
    }

    [Fact]
    public void Heating_that_only_a_summer_has_shown_goes_on_in_a_straight_line()
    {
        static double Heated(double celsius) => 1 + (0.5 * (17 - celsius));
        int first = StepOf("2023-06-01");
        var home = new Meter("a", Synthetic.Series(first, 92 * 24, at => Heated(CelsiusAt(first + at))));

        Outlook outlook = Make(Of([home]), new() { Months = 5, Scenarios = [new("Cold", WinterC: -5)] }).Outlook;

        double added = outlook.By(PeriodKind.Month, scenario: "Cold")[4].Kwh.Mean - outlook.By(PeriodKind.Month)[4].Kwh.Mean;
        Near(5 * 0.5 * 31 * 24, added, 0.1);
    }

    private static (Outlook Outlook, IntervalBands Intervals) Make(Dataset data, OutlookTerms terms) =>
        OutlookMaker.Make(
            [data],
            data.Calendar,
            Channel.Import,
            terms.SettledFor([.. data.Customers], data.FirstDay.ToDateOnly(), data.LastDay.ToDateOnly()),
            new Work(2)
        );

    private static IEnumerable<int> StepsOf(PeriodFigures period) =>
        Enumerable.Range(StepOf($"{period.FirstDay:O}"), (int)period.Hours);

    private static double UsualKwh(PeriodFigures period, Func<int, bool>? counts = null) =>
        StepsOf(period).Where(counts ?? (_ => true)).Sum(step => KwhAt(step, UsualCelsius(step)));

    private static void Near(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * Math.Abs(expected));
}
