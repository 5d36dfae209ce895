using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Generation;

/// <summary>Says how much solar generation lies in any model's forecasts of net load. The forecasts themselves stay as they are.</summary>
public static class SolarSplit
{
    // The sun may be up for a part of an interval in whose middle it has set.
    private const float LowestSun = -0.13f;

    /// <summary>Other channels' forecasts are returned as they are.</summary>
    /// <param name="data">What the forecasts were made from.</param>
    public static ForecastsByLead WithGeneration(this ForecastsByLead forecasts, Channel channel, Dataset data, Work work)
    {
        if (channel != Channel.Net)
        {
            return forecasts;
        }

        ILookup<string, (int Lead, Series Net)> own = forecasts
            .Leads.SelectMany((set, lead) => set.Meters.Select(meter => (meter.MeterId, Lead: lead, meter.Values)))
            .ToLookup(each => each.MeterId, each => (each.Lead, each.Values));
        Dictionary<(string, int), Series> generation = work.Map(
                [.. data.Customers.Where(meter => own.Contains(meter.Id))],
                (meter, _) => OfMeter(meter, [.. own[meter.Id]], forecasts)
            )
            .SelectMany(leads => leads)
            .ToDictionary();
        return forecasts with
        {
            Leads =
            [
                .. forecasts.Leads.Select(
                    (set, lead) =>
                        AddedUp(
                            set,
                            [.. set.Meters.Select(meter => meter with { Generation = generation[(meter.MeterId, lead)] })]
                        )
                ),
            ],
        };
    }

    private static ((string, int), Series)[] OfMeter(Meter meter, (int Lead, Series Net)[] leads, ForecastsByLead forecasts)
    {
        float[][] kwh = [.. leads.Select(lead => Series.Missing(lead.Net.Length))];
        (Meter? Meter, int Day, Generators Found, Coordinates Place) latest = default;
        foreach ((int origin, AsOf view) in forecasts.Views.Index())
        {
            meter = meter.KnownAt(view.Origin.DueCutoff);
            MeterHistory history = view.History(meter);
            var standing = Standing.Of(meter, view);

            // The finder reads whole days, so the origins of one day share its answer.
            int day = view.Calendar[history.Load.End].DayStart;
            if (!ReferenceEquals(meter, latest.Meter) || day != latest.Day)
            {
                latest = (meter, day, RoofFinder.Of(history).Before(history.Cutoff), history.Place);
            }

            Generators found = standing.Obstacle is null ? latest.Found : default;
            foreach (((int lead, Series net), float[] row) in leads.Zip(kwh))
            {
                Origin part = forecasts.Leads[lead].Origins.ElementAtOrDefault(origin);
                foreach ((int step, float value) in net.Between(part.Start, part.End).Measured())
                {
                    row[step - net.First] = KwhAt(step, value, found, standing.Chance, history, latest.Place);
                }
            }
        }

        return [.. leads.Zip(kwh, (lead, row) => ((meter.Id, lead.Lead), new Series(lead.Net.First, row)))];
    }

    private static float KwhAt(int step, float net, Generators found, float chance, MeterHistory history, Coordinates place)
    {
        if (found.Roof is null && net >= 0)
        {
            return 0;
        }

        int minutes = history.Calendar.Grid.Minutes;
        var sun = Sun.At(history.Calendar.Grid.StartOf(step) + Duration.FromSeconds(30 * minutes), place);
        float kw = found.Roof?.KwIn(
            Sunlight.Of(sun, history.WeatherAt(WeatherMeasure.Sunshine, step), history.WeatherAt(WeatherMeasure.Cloud, step))
        )
            ?? 0;

        // What is sent to the grid by day has come from the sun, unless the meter has another source.
        float exported = net < 0 && sun.Up > LowestSun && !found.ExportsAtNight ? -net : 0;
        return Math.Max(chance * kw * minutes / 60, exported);
    }

    private static ForecastSet AddedUp(ForecastSet set, MeterForecast[] meters)
    {
        Dictionary<string, Series> counted = meters.ToDictionary(
            meter => meter.MeterId,
            meter => meter.Generation.Where(meter.InTotal())
        );
        Series Sum(TotalForecast total) =>
            Series.Sum(
                total
                    .MeterIds.Select(id => counted.GetValueOrDefault(id))
                    .Append(total.Sum.Values.Map((_, net) => float.IsNaN(net) ? net : 0))
            );
        return set with
        {
            Meters = meters,
            Totals = [.. set.Totals.Select(total => total with { Sum = total.Sum with { Generation = Sum(total) } })],
        };
    }
}
