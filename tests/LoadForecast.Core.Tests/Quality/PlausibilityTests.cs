using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Core.Tests.Quality;

public class PlausibilityTests
{
    private const int Days = 60;

    private static readonly Dataset Homes = Synthetic.Homes(40, Days);
    private static readonly LocalDate Yesterday = Homes.LastDay;

    // The works comes first, and uses more than all the homes.
    private static readonly Dataset Town = Homes.WithMeters([
        .. Homes.Meters,
        new Meter("a works", Synthetic.Series(Homes.First, 24 * Days, hour => 60 + (hour % 24) + (hour * hour % 7))),
    ]);

    [Theory]
    [InlineData(0, 41, HoldReason.TooLow)]
    [InlineData(0.001, 41, HoldReason.TooLow)]
    [InlineData(1000, 41, HoldReason.TooHigh)]
    [InlineData(10, 41, HoldReason.TooHigh)]
    [InlineData(-1, 41, HoldReason.Negative)]
    [InlineData(0, 10, HoldReason.TooLow)]
    [InlineData(0.001, 10, HoldReason.TooLow)]
    [InlineData(1000, 10, HoldReason.TooHigh)]
    [InlineData(0, 1, HoldReason.TooLow)]
    [InlineData(0.001, 1, HoldReason.TooLow)]
    [InlineData(1000, 1, HoldReason.TooHigh)]
    public void A_day_of_zeros_or_in_another_unit_is_held_back_and_nothing_else_is(float factor, int meters, HoldReason reason)
    {
        Dataset data = Town.Changed(Yesterday, Yesterday, kwh => factor * kwh, meters).Screened();

        Incident incident = Assert.Single(Incidents(data));
        Assert.Equal((reason, meters, 24L * meters), (incident.Reason, incident.Meters, incident.Readings));
        Assert.Equal((Yesterday.ToDateOnly(), Town.End), (incident.FirstDay, data.End));
        Assert.All(data.Meters, meter => Assert.Equal(Town.End, meter.HeardUntil(Town.End)));
    }

    [Theory]
    [InlineData(0, 41, "")]
    [InlineData(0.001, 41, "annual_kwh=8000")]
    [InlineData(1000, 10, "")]
    [InlineData(1000, 1, "annual_kwh=8000")]
    public void A_joiners_first_day_in_a_bad_file_is_held_back_with_it(float factor, int meters, string attributes)
    {
        Meter joiner = new Meter("a joiner", Synthetic.Series(Homes.End - 24, 24, _ => 1));
        Dataset data = Homes.WithMeters([attributes == "" ? joiner : joiner.Stating(attributes), .. Homes.Meters]);

        Assert.DoesNotContain(data.Changed(Yesterday, Yesterday, kwh => factor * kwh, meters).Screened().Meters, meter =>
            meter.Id == joiner.Id
        );
        Assert.Empty(Incidents(data.Screened()));
    }

    [Fact]
    public void Customers_who_have_left_make_nothing_suspect_by_sending_zeros_or_nothing()
    {
        int left = Homes.End - 72;
        Dataset Leaving(int meters, Func<int, bool, float, float> kwhAt) =>
            Homes.WithMeters(
                Homes.Meters.Select(
                    (meter, at) =>
                        (at < meters ? meter.Stating($"supply_to={Yesterday.PlusDays(-3):uuuu-MM-dd}") : meter).Changed(
                            (step, kwh) => step < left ? kwh : kwhAt(step, at < meters, kwh)
                        )
                )
            );

        Assert.Empty(Incidents(Leaving(10, (_, hasLeft, kwh) => hasLeft ? 0 : kwh).Screened()));
        Assert.Empty(
            Incidents(Leaving(25, (step, hasLeft, kwh) => hasLeft || step < Homes.End - 24 ? float.NaN : kwh).Screened())
        );
    }

    [Fact]
    public void One_meter_a_day_ahead_does_not_make_a_forecast_skip_the_day_that_is_due() =>
        Assert.Equal(
            Homes.End,
            OneOffForecast
                .ChooseOrigin(Homes.WithLastDayAhead(days: 1, meters: 1).Screened(), new ForecastSpec(Horizon.Day), null)
                .Start
        );

    [Fact]
    public void A_day_that_is_held_back_is_late_to_a_forecast()
    {
        Dataset data = Homes.Changed(Yesterday, Yesterday, _ => 0).Screened();
        var spec = new ForecastSpec(Horizon.Day);

        var view = AsOf.Issue(data, spec, spec.OriginAt(data.End, data.Calendar), TargetWeather.Climate);

        Assert.Equal((Homes.End, 24), (view.Origin.Start, view.Origin.Late));
    }

    [Theory]
    [InlineData(99999, 1)]
    [InlineData(-9999, 4)]
    [InlineData(999.9, 40)]
    [InlineData(88888, 40)]
    public void A_sentinel_is_held_back_however_long_it_lasts_and_its_meter_has_not_left(float sentinel, int days)
    {
        Dataset data = Homes.Changed(Yesterday.PlusDays(1 - days), Yesterday, _ => sentinel, meters: 1).Screened();

        Assert.Equal(24 * days, Assert.Single(Incidents(data)).Readings);
        Assert.Equal(1, data.AttendanceAt(data.End).ChanceOf(data.Meters[0]));
    }

    [Fact]
    public void Real_changes_pass()
    {
        var newcomer = new Meter("factory", Synthetic.Series(Homes.End - 48, 48, hour => 5000 + hour));
        Dataset[] real =
        [
            Town.Changed(Yesterday, Yesterday, kwh => 4 * kwh),
            Town.Changed(Yesterday, Yesterday, kwh => kwh / 4),
            Homes.WithMeters([.. Homes.Meters, newcomer]),
            Town.WithMeters(
                Town.Meters.Select((meter, at) => at == 1 ? meter.Changed((step, kwh) => step < Town.End - 48 ? kwh : 0) : meter)
            ),
            Synthetic.Hourly(24 * Days, ("closed at weekends", hour => hour / 24 % 7 < 5 ? 500 + (hour % 5) : 0)),
            Synthetic.Hourly(24 * Days, ("solar roof", hour => Math.Max(0, 900 * Math.Cos((hour - 12) * Math.Tau / 24)))),
        ];

        Assert.All(real, data => Assert.Empty(data.Screened().Meters.SelectMany(meter => meter.Holds)));
    }

    [Theory]
    [InlineData(50, 1, 3)]
    [InlineData(0, 1, 3)]
    [InlineData(0, 10, 7)]
    public void A_change_that_lasts_is_released_whole(float factor, int meters, int daysHeld)
    {
        Dataset For(int days) => Town.Changed(Yesterday.PlusDays(1 - days), Yesterday, kwh => factor * kwh, meters);

        Assert.Equal(24 * daysHeld * meters, Incidents(For(daysHeld).Screened()).Sum(incident => incident.Readings));
        Assert.Empty(Incidents(For(daysHeld + 1).Screened()));
        Assert.Equal(Known(For(daysHeld + 1), Town.End), Known(For(daysHeld + 1).Screened(), Town.End));
    }

    [Fact]
    public void A_site_that_sheds_all_its_load_for_some_hours_is_believed_once_it_is_back()
    {
        Dataset data = Town.WithMeters([Town.Meters[0].Changed((step, kwh) => Town.End - step is >= 5 and <= 7 ? 0 : kwh)]);

        Assert.Equal(Known(data, data.End), Known(data.Screened(), data.End));
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(2, 1)]
    [InlineData(60, 30)]
    public void Readings_dated_ahead_of_the_rest_do_not_move_the_end(int days, int meters)
    {
        Dataset data = Homes.WithLastDayAhead(days, meters).Screened();

        Assert.Equal((Homes.End, HoldReason.AheadOfTheRest), (data.End, Assert.Single(Incidents(data)).Reason));
    }

    [Fact]
    public void A_whole_file_dated_ahead_is_suspect_only_if_that_is_after_its_upload()
    {
        Dataset data = Homes.WithLastDayAhead(days: 2, meters: 40);

        Assert.Equal(data.End, data.Screened(new([], [], ReceivedBy: data.End + 8)).End);
        Assert.Equal(Homes.End, data.Screened(new([], [], ReceivedBy: Homes.End + 8)).End);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1000, 0)]
    [InlineData(1, 60)]
    public void An_acceptance_holds_for_the_readings_that_were_shown_and_no_others(float factor, int daysAhead)
    {
        Dataset Sent(float plus) =>
            Town.Changed(Yesterday, Yesterday, kwh => (factor * kwh) + plus).WithLastDayAhead(daysAhead, daysAhead > 0 ? 1 : 0);
        Dataset data = Sent(0);
        var rulings = new Rulings([], Assert.Single(Incidents(data.Screened())).Acceptances);

        Assert.Equal(Known(data, data.End), Known(data.Screened(rulings), data.End));
        Assert.NotEmpty(Incidents(Sent(0.001f).Screened(rulings)));
    }

    [Fact]
    public void An_abnormal_period_is_missing_and_not_suspect()
    {
        var days = new DateInterval(Yesterday.PlusDays(-4), Yesterday);

        Dataset data = Town.Changed(days.Start, days.End, _ => 0).Screened(new([StepRange.Of(days, Town.Calendar)], []));

        Assert.Equal(Known(Town, Town.End - (5 * 24)), Known(data, Town.End));
        Assert.Equal((Town.End, 0), (data.End, Incidents(data).Count));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void What_is_known_at_a_cut_off_does_not_depend_on_later_readings(int seed)
    {
        Dataset data = Faulty(seed);

        Dataset whole = data.Screened();

        Assert.Contains(whole.Meters.SelectMany(meter => meter.Holds), hold => hold.ReleasedAt is not null);
        for (int cutoff = data.First + 24; cutoff < data.End; cutoff += 7)
        {
            Assert.Equal(Known(data.Between(data.First, cutoff).Screened(), cutoff), Known(whole, cutoff));
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public void Going_on_from_settled_readings_judges_as_reading_them_all_does(int seed, bool hasAbnormalDays)
    {
        Dataset data = Faulty(seed);
        var rulings = new Rulings(hasAbnormalDays ? [new StepRange(data.First + (24 * 25), data.First + (24 * 29))] : [], []);
        var survey = new PortfolioSurvey(data.Calendar.Grid, rulings);
        Assert.All(data.Meters, meter => survey.Add(meter));
        var plausibility = new Plausibility(data.Calendar.Grid, rulings, survey.Signs());
        static string[] Suspect(Meter meter) =>
            [
                .. meter
                    .Holds.Where(hold => hold.IsSuspect)
                    .Select(hold => $"{hold.Reason} {hold.Range}")
                    .Order(StringComparer.Ordinal),
            ];

        foreach (Meter meter in data.Meters)
        {
            Meter whole = plausibility.Apply(meter);
            for (int until = data.First + 48; until < data.End; until += 24)
            {
                Meter resumed = plausibility.Apply(
                    meter.Between(until - 24, data.End),
                    plausibility.Settle(meter, until).Settled
                );

                Assert.Equal(
                    whole.InHindsight().Load.ValuesBetween(until, data.End),
                    resumed.InHindsight().Load.ValuesBetween(until, data.End)
                );
                Assert.Equal(whole.Load.ValuesBetween(until, data.End), resumed.Load.ValuesBetween(until, data.End));
                Assert.Equal(Suspect(whole), Suspect(resumed));
            }
        }
    }

    private static Dataset Faulty(int seed)
    {
        var random = new Random(seed);
        Dataset data = Town.WithMeters(Town.Meters.Take(6));
        float[] factors = [0, 0.001f, 50, 1000, float.NaN];
        for (int day = 10; day < Days; day += 8)
        {
            (float factor, LocalDate from) = (factors[random.Next(factors.Length)], Town.FirstDay.PlusDays(day));
            data = data.Changed(from, from.PlusDays(random.Next(9)), kwh => factor * kwh, meters: random.Next(2) == 0 ? 1 : 6);
        }

        return data;
    }

    private static IReadOnlyList<Incident> Incidents(Dataset data) => IncidentTally.Of(data.Meters, data.Calendar);

    private static long[] Known(Dataset data, int cutoff) =>
        [
            .. data
                .Meters.Select(AsOf.Training(data, cutoff).History)
                .Select(meter => Acceptance.FingerprintOf(meter.Id, meter.Load)),
        ];
}
