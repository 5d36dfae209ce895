using LoadForecast.Core.Customers;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using NodaTime;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>A meter on its own, before it is compared with the rest.</summary>
/// <param name="WindowKw">On each judged day, or NaN.</param>
/// <param name="ShedKw">What it could have shed on each judged day, or NaN.</param>
/// <param name="DaysForecast">How many of the programme's days the champion has forecast for it.</param>
public sealed record Assessment(Candidate Candidate, float[] WindowKw, float[] ShedKw, int DaysForecast = 0);

/// <summary>Judges meters for a programme, one at a time, by nothing that was read after a last day.</summary>
public sealed class Assessor
{
    public const double HeatingBelowCelsius = 15;
    public const double CoolingAboveCelsius = 20;

    public const int ForecastDays = 5;

    private const int SilentDays = 14;
    private const int PlaceboDays = 20;
    private const int DaysBehind = 42;
    private const int DaysAhead = 21;

    private const double ConsistentWithin = 0.25;

    // In standard errors. Days that follow each other are not independent, so the usual two would find too much.
    private const double ClearSlope = 3;

    private static readonly BaselineMethod[] Presets = [BaselineMethod.Pjm, BaselineMethod.TenInTen, BaselineMethod.FiveInTen];

    private readonly LocalCalendar _calendar;
    private readonly int _cutoff;
    private readonly float[] _celsius;
    private readonly EventDays _latest;
    private readonly int[] _placeboDays;
    private readonly (string Id, IBaselineRule Rule)[] _baselines;

    public Assessor(
        ProgrammeRules rules,
        LocalCalendar calendar,
        Series celsius,
        (LocalDate First, LocalDate Last) period,
        IReadOnlyList<EventSpan> events,
        BaselineSettings settings
    )
    {
        rules.Check(calendar.Grid);
        Rules = rules;
        _calendar = calendar;
        _cutoff = calendar.EndOf(period.Last);
        Judged = JudgedDays.Of(rules, calendar, period.First, period.Last, events);
        NearDays =
        [
            .. new DateInterval(period.Last.PlusDays(-DaysBehind), period.Last.PlusDays(DaysAhead))
                .Select(date => WindowDay.On(date, rules.Window, calendar))
                .Where(day => day.Window.Length > 0 && rules.Covers(day.Date, calendar[day.DayStart].Kind)),
        ];
        _celsius = [.. Judged.Days.Select(day => celsius.Between(day.Window.First, day.Window.End).Mean())];
        _latest = new EventDays(calendar, Judged.Days[^1].Window, events, default, period.First);
        _placeboDays = [.. _latest.LikeDaysBefore(0).Take(PlaceboDays)];
        _baselines = [.. Presets.Select(method => (method.Id, settings.RuleOf(method, new MeanLoad(_latest))))];
    }

    public ProgrammeRules Rules { get; }

    public JudgedDays Judged { get; }

    /// <summary>The programme's days around the last reading, for which a champion's forecasts count.</summary>
    public IReadOnlyList<WindowDay> NearDays { get; }

    /// <param name="forecasts">The champion's for any of the <see cref="NearDays"/>, oldest first.</param>
    public Assessment Assess(Meter meter, WindowForecast[]? forecasts = null)
    {
        Series load = meter.Load.Before(_cutoff);
        float[] kw = [.. Judged.Days.Select(day => day.Kw(load))];
        string? away = LackOfSupply(meter.Supply);
        float[] shed = [.. Judged.Days.Select(day => (float)Rules.ShedShare * day.FlexibleKw(load))];
        int[] known = [.. Enumerable.Range(0, kw.Length).Where(day => !float.IsNaN(kw[day]))];
        var candidate = new Candidate(meter.Id) { Days = known.Length };
        if ((away ?? LackOfReadings(load, known.Length)) is { } lack)
        {
            // One who is no customer has no part in the portfolio's peaks either.
            return new Assessment(
                candidate with
                {
                    Obstacle = lack,
                    IsAssessed = false,
                },
                away is null ? kw : Series.Missing(kw.Length),
                new float[kw.Length]
            );
        }

        int[] recent = [.. known.TakeLast(FirmLevel.RecentDays)];
        float[] knownKw = [.. known.Select(day => kw[day])];
        (string? method, double? error) = BestBaseline(load);
        candidate = candidate with
        {
            ExpectedKw = recent.Average(day => kw[day]),
            FirmKw = FirmLevel.Of(knownKw, FirmLevel.OfAMeter),
            BaseKw = recent.Average(day => Judged.Days[day].BaseKw(load)),
            ExpectedShedKw = recent.Average(day => shed[day]),
            FirmShedKw = FirmLevel.Of([.. known.Select(day => shed[day])], FirmLevel.OfAMeter),
            Temperature = ResponseOf(kw, known, recent),
            Consistency = ConsistencyOf([.. recent.Select(day => (double)kw[day])]),
            ForecastError = ForecastErrorOf(knownKw),
            BaselineMethod = method,
            BaselineError = error,
        };
        candidate = forecasts is [_, ..] ? ByChampion(candidate, forecasts, load) : candidate;
        if (Rules.MinimumKw > 0 && candidate.ExpectedKw < Rules.MinimumKw)
        {
            candidate = candidate with
            {
                Obstacle = $"Its expected load is under the programme's minimum of {Rules.MinimumKw:0.###} kW.",
            };
        }

        return new Assessment(candidate, kw, shed, forecasts?.Length ?? 0);
    }

    private static double ConsistencyOf(double[] kw)
    {
        double median = Statistics.Quantile([.. kw.Order()], 0.5);
        return (double)kw.Count(day => Math.Abs(day - median) <= ConsistentWithin * Math.Abs(median)) / kw.Length;
    }

    // Each of the latest days is forecast by the mean of the five before it.
    private static double? ForecastErrorOf(float[] kw)
    {
        IEnumerable<int> days = Enumerable.Range(ForecastDays, kw.Length - ForecastDays).TakeLast(FirmLevel.RecentDays);
        return Wape([.. days.Select(day => ((double)kw[(day - ForecastDays)..day].Average(), (double)kw[day]))]);
    }

    private static double? Wape((double Forecast, double Actual)[] days) =>
        days.Sum(day => Math.Abs(day.Actual)) is > 0 and var size
            ? days.Sum(day => Math.Abs(day.Forecast - day.Actual)) / size
            : null;

    // The latest few forecasts together make a week, so that no one weekday decides.
    private Candidate ByChampion(Candidate candidate, WindowForecast[] forecasts, Series load)
    {
        double expected = forecasts.TakeLast(ForecastDays).Average(forecast => forecast.Kw);
        (double Forecast, double Actual)[] scored =
        [
            .. forecasts
                .Where(forecast => Judged.Days.Contains(forecast.Day))
                .Select(forecast => (Forecast: (double)forecast.Kw, Actual: (double)forecast.Day.Kw(load)))
                .Where(day => !double.IsNaN(day.Actual)),
        ];
        double? error = scored.Length >= JudgedDays.Fewest ? Wape(scored) : null;
        return candidate with
        {
            ExpectedKw = expected,
            ExpectedShedKw = Rules.ShedShare * Math.Max(expected - candidate.BaseKw, 0),
            IsExpectedByChampion = true,
            ForecastError = error ?? candidate.ForecastError,
            IsErrorOfChampion = error is not null,
        };
    }

    // A programme calls its customers in the weeks to come, so they must be in supply throughout.
    private string? LackOfSupply(Supply supply)
    {
        LocalDate next = _calendar[_cutoff].Date;
        if (supply.Covers(next, next.PlusDays(DaysAhead - 1)))
        {
            return null;
        }

        SupplyPeriod nearest = supply.Periods.FirstOrDefault(period => period.Last >= next, supply.Periods[^1]);
        if (nearest.First > next)
        {
            return $"Its supply starts only on {nearest.First:d MMM uuuu}.";
        }

        string ends = nearest.Last < next ? "ended" : "ends";
        return $"Its supply {ends} on {nearest.Last:d MMM uuuu}.";
    }

    private string? LackOfReadings(Series load, int days)
    {
        if (days < JudgedDays.Fewest)
        {
            return $"It has readings on only {days} of the {Judged.Days.Count} days that were judged.";
        }

        return load.End < _cutoff - (SilentDays * _calendar.StepsPerDay)
            ? $"Its readings stopped on {_calendar[load.End - 1].Date:d MMM uuuu}."
            : null;
    }

    private (string? Method, double? Error) BestBaseline(Series load) =>
        _baselines
            .Select(preset =>
                (
                    preset.Id,
                    Placebo.Of(load, _latest, _placeboDays, preset.Rule.Estimate(load, _latest, _placeboDays)).Score?.Error
                )
            )
            .Where(tested => tested.Error is not null)
            .OrderBy(tested => tested.Error)
            .FirstOrDefault();

    private TemperatureResponse? ResponseOf(float[] kw, int[] known, int[] recent)
    {
        int[] days = [.. known.Where(day => !float.IsNaN(_celsius[day]))];
        (TemperatureResponse Response, double Clarity) Fit(bool isHeating)
        {
            double Degrees(int day) =>
                Math.Max(isHeating ? HeatingBelowCelsius - _celsius[day] : _celsius[day] - CoolingAboveCelsius, 0);

            (double slope, double error) = Statistics.Slope([.. days.Select(day => (Degrees(day), (double)kw[day]))]);
            double recentDegrees = recent.Select(Degrees).Where(double.IsFinite).DefaultIfEmpty().Average();
            return (new TemperatureResponse(isHeating, slope, slope * recentDegrees), slope / error);
        }

        return new[] { Fit(isHeating: true), Fit(isHeating: false) }
            .Where(fit => fit.Clarity > ClearSlope)
            .OrderByDescending(fit => fit.Clarity)
            .Select(fit => fit.Response)
            .FirstOrDefault();
    }
}
