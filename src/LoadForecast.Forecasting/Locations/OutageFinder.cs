using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Response;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Locations;

/// <summary>
/// Finds the blackouts and curtailments that nobody marked: most of a location's meters drop within hours, far more than the calendar
/// and the weather explain. No step is judged by a later reading, so the result is safe to cut anywhere.
/// </summary>
internal static class OutageFinder
{
    public const int OnsetHours = 3;

    // A storm can cool a town faster than its weather records show. In extremes, a smaller drop is already telling.
    public const float Drop = 0.2f,
        DropInExtremes = 0.1f;

    private const int RecoveryHours = 3;

    // Load that stays low for longer is the new normal, unless the weather is extreme, when grids fail for longer still.
    // A mild afternoon is no end to that.
    private const int MostHours = 3 * 24,
        MostHoursInExtremes = 6 * 24,
        MildHours = 12;

    private const int Week = 7;

    private const float DropInUsualFalls = 5;
    private const float StillLow = 0.9f;

    public static Outage[] Find(LocationSums location, ISiteWeather weather, LoadResponse response, Dataset data)
    {
        Meter mean = location.Mean(data.Weather);
        Series load = mean.Load;
        int day = data.Calendar.StepsPerDay;
        if (load.IsEmpty)
        {
            return [];
        }

        MeterHistory meter = AsOf.Training(data, load.End).History(mean with { Weather = weather });
        meter = meter with { Weather = Weather.Of(measure => AsKnownThen(meter.Weather[measure], weather, measure, data)) };
        int hour = day / 24;
        List<StepRange> found = [];
        var tracker = new ResponseTracker(response, load.First, data.Calendar);
        float[] missed = Series.Missing(load.Length);
        var floor = new ZeroFloor(load);
        var shares = new float[load.Length];
        float FallAt(int step) =>
            step - (OnsetHours * hour) - load.First is >= 0 and var before
                ? missed[before] - missed[step - load.First]
                : float.NaN;

        // The response is smooth, so it misses each end of a shift or a night tariff. So the last days' falls at this time count again.
        float UsualFall(int step)
        {
            RunningMean anyTime = default;
            RunningMean sameTime = default;
            for (int then = step - (4 * Week * day); then < step - (OnsetHours * hour); then++)
            {
                anyTime.Add(FallAt(then) * FallAt(then));
            }

            for (int days = 1; days <= Week; days++)
            {
                sameTime.Add(Math.Pow(Math.Max(FallAt(data.Calendar.DaysEarlier(step, days)), 0), 2));
            }

            return (float)Math.Sqrt(anyTime.Value + (sameTime.Value / 4));
        }

        for (int step = load.First, lastLow = int.MinValue, lastExtreme = int.MinValue; step < load.End; step++)
        {
            ResponseStep expected = tracker.Forecast(meter);
            missed[step - load.First] = load[step] - (expected.Kwh - expected.Drift);
            shares[step - load.First] = load[step] / expected.Kwh;
            int before = Math.Max(step - (OnsetHours * hour), load.First);
            bool isExtreme = expected.DegreesBeyond > 1;
            float drop = isExtreme ? DropInExtremes : Drop;
            lastExtreme = isExtreme ? step : lastExtreme;
            bool goesOn =
                step <= lastLow + (RecoveryHours * hour)
                && step < found[^1].First + (hour * (step <= lastExtreme + (MildHours * hour) ? MostHoursInExtremes : MostHours))
                && step == found[^1].End;
            if (goesOn)
            {
                found[^1] = found[^1] with { End = step + 1 };
                lastLow = load[step] < StillLow * expected.Kwh ? step : lastLow;
            }
            else if (
                step - load.First > Week * day
                && FallAt(step) > drop * load[before]
                && floor.At(step + 1) >= 0
                && (isExtreme ? location.FellALittle : location.Fell)[step] > 0
                && (isExtreme || !SpecialDay.IsOne(data.Calendar[step].Date, data.Calendar))
                && FallAt(step) > DropInUsualFalls * UsualFall(step)
            )
            {
                found.Add(new StepRange(step, step + 1));
                goesOn = true;
                lastLow = step;
            }

            tracker.MoveOn(goesOn ? float.NaN : load[step], day);
        }

        return [.. found.Select(steps => new Outage(steps, new Series(load.First, shares).Between(steps.First, steps.End)))];
    }

    // A value between two records is known only once the second has come. Until then the last settled one stands in.
    private static Series AsKnownThen(Series recorded, ISiteWeather site, WeatherMeasure measure, Dataset data)
    {
        // The sun is read an hour to either side of a step.
        int ahead = measure is WeatherMeasure.Sunshine or WeatherMeasure.Cloud ? data.Calendar.StepsPerDay / 24 : 0;
        return recorded.Map(
            (step, _) => recorded[Math.Min(step, site.RecordedUntil(measure, data.Calendar.Grid.StartOf(step - ahead))) - 1]
        );
    }
}
