using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Response;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Locations;

/// <summary>
/// What a model's own errors on recorded weather cannot show: how much load is in doubt because the weather is only forecast, or not even
/// that, or unlike any in training, or because an outage is going on.
/// </summary>
internal sealed class LocationAllowances
{
    private const int SettlingDays = 2;

    // Of each degree beyond the usual range, this much is doubted, and it matters by at least these shares of the load.
    // Heating can lie idle all through the training.
    private const float DoubtedOfUnseen = 0.3f,
        LeastPerColderDegree = 0.01f,
        LeastPerHotterDegree = 0.005f;

    private const float MostLift = 0.15f;

    // Within hours of the cut-off, the latest readings already show the weather.
    private const float HoursToMatter = 6;

    private readonly Dictionary<string, Allowance[]> _byView;

    public LocationAllowances(
        Forecaster forecaster,
        IEnumerable<LocationState> locations,
        FeltWeather felt,
        IReadOnlyList<AsOf> views
    )
    {
        TrainingPlan plan = forecaster.Plan;
        IReadOnlyList<WeatherMeasure> read = forecaster.Weather;
        Allowance In(AsOf view, LocationModel model, LocationState location)
        {
            Allowance ofWeather =
                plan.Spec.Horizon != Horizon.Next && read.Count > 0 && model.Response.Terms.Measures is not []
                    ? OfWeather(
                        model,
                        location.StandIn(felt.At(model.Name)),
                        view,
                        lifts: read.Contains(WeatherMeasure.Temperature)
                    )
                    : default;
            return location.Outages.FirstOrDefault(outage => outage.GoesOnAt(view.Origin.Cutoff)) is { } outage
                ? Allowance.Combined([ofWeather, outage.AllowanceAt(view.Origin, view.Calendar.StepsPerDay / 24)], Series.Sum)
                : ofWeather;
        }

        _byView = plan
            .Locations.Join(
                locations,
                model => model.Name,
                location => location.Name,
                (model, location) => (model.Name, views.Select(view => In(view, model, location)).ToArray())
            )
            .ToDictionary();
    }

    /// <summary>For each location, at one lead.</summary>
    /// <param name="parts">The lead's part of each view's span.</param>
    public Dictionary<string, Allowance> At(IReadOnlyList<Origin> parts) =>
        _byView.ToDictionary(
            location => location.Key,
            location =>
                Allowance.Combined(location.Value, views =>
                    Series.Overlay(parts.Zip(views, (part, allowance) => allowance.Between(part.Start, part.End)))
                )
        );

    /// <summary>For a total.</summary>
    /// <param name="sizes">Its meters' size at each location.</param>
    public static Allowance Over(IReadOnlyDictionary<string, Allowance> byLocation, IReadOnlyDictionary<string, float> sizes)
    {
        Allowance[] allowances = [.. sizes.Keys.Select(byLocation.GetValueOrDefault)];
        float all = sizes.Values.Sum();
        return allowances is [var only]
            ? only
            : Allowance.Combined(allowances, each =>
                Series.Sum(each.Zip(sizes.Values, (allowance, size) => allowance.Map((_, share) => share * size / all)))
            );
    }

    private static Allowance OfWeather(LocationModel model, Meter meter, AsOf view, bool lifts)
    {
        LoadResponse response = model.Response;
        Origin origin = view.Origin;
        LocalCalendar calendar = view.Calendar;
        MeterHistory history = view.History(meter);
        int day = calendar.StepsPerDay;
        ResponseTerms terms = response.Terms;
        Series Ignorance(WeatherMeasure measure) => terms.Has(measure) ? view.Ignorance(meter.Weather!, measure) : default;
        Series ofTemperature = Ignorance(WeatherMeasure.Temperature);
        Series ofWind = terms.HasTurbines ? Ignorance(WeatherMeasure.Wind) : default;
        Series ofSun = Ignorance(terms.Has(WeatherMeasure.Sunshine) ? WeatherMeasure.Sunshine : WeatherMeasure.Cloud);
        float[] ofForecast = new float[origin.Length];
        float[] ofExtreme = new float[origin.Length];
        float[] lift = new float[origin.Length];
        Conditions? last = null;
        for (int step = origin.Start - (SettlingDays * day); step < origin.End; step++)
        {
            var weather = Conditions.At(step, last, history, terms);
            last = weather;
            if (step < origin.Start)
            {
                continue;
            }

            float LoadIn(Conditions other) =>
                (response.Mean + (response.At(calendar[step], day, other).Load * response.Unit)) / response.Size;
            float Variance(float error, Func<float, Conditions> wrongBy) =>
                error > 0 && LoadIn(weather) is var load
                    ? (MathF.Pow(LoadIn(wrongBy(error)) - load, 2) + MathF.Pow(LoadIn(wrongBy(-error)) - load, 2)) / 2
                    : 0;
            (float colder, float hotter) = terms.Beyond(weather);
            float matters = 1 - MathF.Exp(-24f * (step + 1 - origin.Cutoff) / day / HoursToMatter);
            if (lifts && !terms.Generates && model.TemperatureSpread * ofTemperature[step] is > 0 and var degrees)
            {
                float share = (LoadIn(weather.Warmer(degrees)) + LoadIn(weather.Warmer(-degrees))) / 2 / LoadIn(weather);
                lift[step - origin.Start] = matters * Math.Clamp(share - 1, 0, MostLift);
            }

            ofForecast[step - origin.Start] =
                matters
                * MathF.Sqrt(
                    Variance(model.TemperatureSpread * ofTemperature[step], weather.Warmer)
                        + Variance(model.WindSpread * ofWind[step], weather.Windier)
                        + Variance(ForecastError.OfSunshine * ofSun[step], weather.Sunnier)
                );
            ofExtreme[step - origin.Start] =
                matters
                * Math.Max(
                    MathF.Sqrt(Variance(DoubtedOfUnseen * (colder + hotter), weather.Warmer)),
                    (LeastPerColderDegree * colder) + (LeastPerHotterDegree * hotter)
                );
        }

        return new Allowance(
            new Series(origin.Start, ofForecast),
            new Series(origin.Start, ofExtreme),
            new Series(origin.Start, lift)
        );
    }
}
