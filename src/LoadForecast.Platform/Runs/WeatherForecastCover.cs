using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Platform.Runs;

/// <summary>The days of a test that had a weather forecast by their issue time.</summary>
public sealed class WeatherForecastCover(WeatherArchive weather, LocalCalendar calendar)
{
    /// <summary>With fewer of its days covered, a test would say more about the climate than about the forecasts.</summary>
    public const double NeededShare = 0.9;

    private const int FewestTestDays = 14;

    // A form asks again with every key that is typed.
    private readonly Dictionary<(int Start, Instant IssuedAt), bool> _covered = [];

    public double Share(ForecastSpec spec, Split split) => Days(split).Average(day => Covers(spec, day) ? 1.0 : 0);

    /// <summary>The split with its test cut down to the last weeks, if weather forecasts exist for those alone.</summary>
    public Split Narrowed(ForecastSpec spec, Split split) =>
        Days(split)
            .Where(day => Covers(spec, day))
            .Select(day => split with { TestFrom = day })
            .FirstOrDefault(later => later.TestDays >= FewestTestDays && Share(spec, later) >= NeededShare, split);

    private static DateInterval Days(Split split) => new(split.TestFrom, split.TestTo);

    // Of a span, the first lead must be covered. Where a day has many origins, that at noon stands for them.
    private bool Covers(ForecastSpec spec, LocalDate day)
    {
        int start = calendar.StartOf(day) + (spec.Horizon.IsInDays ? 0 : calendar.StepsPerDay / 2);
        int end = spec.Horizon.IsInDays ? calendar.EndOf(day) : start + 1;
        Instant issuedAt = spec.IssuedAt(start, calendar);
        bool HasForecast(LocationWeather location) =>
            weather.Recorded.Present.Any(measure =>
                location.AsIssued(measure, issuedAt, start, end).CountMeasured() >= WeatherUse.NeededCoverage * (end - start)
            );
        if (!_covered.TryGetValue((start, issuedAt), out bool covered))
        {
            covered = weather.HasForecasts && 2 * weather.Locations.Count(HasForecast) >= weather.Locations.Count;
            _covered[(start, issuedAt)] = covered;
        }

        return covered;
    }
}
