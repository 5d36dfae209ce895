using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Platform.Nominations;

/// <summary>What some meters' forecasts of one day rest on, in kWh without signs. Those of partitions add up.</summary>
/// <param name="OnSuspect">Of the meters whose latest readings are held back.</param>
/// <param name="OnClimate">Of those whose weather is only the season's usual.</param>
public sealed record Footing(double Kwh, double OnSuspect, double OnFallback, double OnClimate)
{
    // A spike or two in a day leaves enough to forecast from.
    private const double SuspectShareOfDay = 0.25;

    /// <summary>What the meters that came, left or are guessed at add to the change from the previous draft. It has a sign.</summary>
    public double CustomersSincePrevious { get; init; }

    public double CustomersSinceLastWeek { get; init; }

    /// <param name="measures">Those of the weather that the model reads, the main one first.</param>
    public static Footing Of(
        Dataset data,
        AsOf view,
        Origin day,
        IReadOnlyList<WeatherMeasure> measures,
        IEnumerable<IssuedSeries> meters
    )
    {
        Dictionary<string, Meter> customers = data.Customers.ToDictionary(meter => meter.Id);
        int steps = data.Calendar.StepsPerDay;
        HashSet<ISiteWeather?> onClimate =
        [
            .. data
                .Customers.Select(meter => meter.Weather)
                .Distinct()
                .Where(site =>
                    measures is [var main, ..] && site is not null && view.Coverage(site, main, day) < WeatherUse.NeededCoverage
                ),
        ];
        bool IsSuspect(Meter meter)
        {
            Hold[] held =
            [
                .. meter.Holds.Where(hold => hold.Reason != HoldReason.Abnormal && !(hold.ReleasedAt <= view.Origin.DueCutoff)),
            ];
            int end = Math.Min(view.Origin.DueCutoff, held.Select(hold => hold.Range.End).Append(meter.Load.End).Max());
            return held.Sum(hold => hold.Readings.Between(end - steps, end).Length) >= SuspectShareOfDay * steps;
        }

        double Size(Series kwh) => kwh.Between(day.Start, day.End).Measured().Sum(each => Math.Abs((double)each.Value));
        return Sum(
            from issued in meters
            let meter = customers[issued.Id]
            let kwh = Size(issued.Forecast.InTotal())
            select new Footing(
                kwh,
                IsSuspect(meter) ? kwh : 0,
                kwh - Size(issued.Forecast.Without(span => span.Reason == FallbackReason.Unknown || !span.IsGuess)),
                onClimate.Contains(meter.Weather) ? kwh : 0
            )
        );
    }

    public static Footing Sum(IEnumerable<Footing> parts) =>
        parts.Aggregate(new Footing(0, 0, 0, 0), (sum, part) =>
            new Footing(
                sum.Kwh + part.Kwh,
                sum.OnSuspect + part.OnSuspect,
                sum.OnFallback + part.OnFallback,
                sum.OnClimate + part.OnClimate
            )
            {
                CustomersSincePrevious = sum.CustomersSincePrevious + part.CustomersSincePrevious,
                CustomersSinceLastWeek = sum.CustomersSinceLastWeek + part.CustomersSinceLastWeek,
            }
        );

    /// <summary>The part of the change between two days' forecasts that is owed to who is counted, and not to how much each uses.</summary>
    public static double CustomersBetween(
        IEnumerable<IssuedSeries> earlier,
        StepRange earlierDay,
        IEnumerable<IssuedSeries> later,
        StepRange laterDay
    )
    {
        static IEnumerable<(string Id, double Kwh, bool IsGuess)> Counted(
            IEnumerable<IssuedSeries> meters,
            StepRange day,
            int sign
        ) =>
            from issued in meters
            let kwh = issued.Forecast.InTotal().Between(day.First, day.End)
            where !kwh.IsEmpty
            select (
                issued.Id,
                sign * kwh.Measured().Sum(each => (double)each.Value),
                issued.Forecast.Fallbacks.Any(span => span.IsGuess && day.Overlaps(new StepRange(span.First, span.End)))
            );
        return Counted(earlier, earlierDay, -1)
            .Concat(Counted(later, laterDay, 1))
            .GroupBy(meter => meter.Id)
            .Where(meter => meter.Count() == 1 || meter.Any(each => each.IsGuess))
            .Sum(meter => meter.Sum(each => each.Kwh));
    }
}
