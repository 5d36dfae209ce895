using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Training;
using NodaTime;

namespace LoadForecast.Forecasting.Locations;

/// <summary>Tells the user what a plan has found out about its locations.</summary>
internal static class LocationNotes
{
    public static IEnumerable<string> Of(TrainingPlan plan)
    {
        var outages = plan
            .Locations.SelectMany(
                location => location.Outages,
                (location, steps) => (location.Name, Steps: steps, Length: steps.End - steps.First)
            )
            .ToList();
        if (outages is not [])
        {
            var longest = outages.MaxBy(outage => outage.Length);
            LocalDateTime start = plan.Grid.StartOf(longest.Steps.First).InUtc().LocalDateTime;
            string place = longest.Name == "" ? "" : $" at {InputException.Quote(longest.Name)}";
            int hours = (int)Math.Ceiling(longest.Length * plan.Grid.Minutes / 60.0);
            yield return $"The load dropped as in an outage {Wording.Count(outages.Count, "time")}, and no model has learnt from those readings. "
                + $"The longest began{place} on {start:uuuu-MM-dd} at {start:HH:mm} UTC, and lasted {Wording.Count(hours, "hour")}.";
        }

        var shares = plan
            .Locations.SelectMany(location => location.Neighbours, (location, neighbour) => (location.Name, Neighbour: neighbour))
            .ToList();
        if (shares is not [])
        {
            (string name, Neighbour largest) = shares.MaxBy(share => share.Neighbour.Weight);
            int locations = shares.DistinctBy(share => share.Name).Count();
            yield return $"The load follows its neighbours' weather too at {Wording.Count(locations, "location")}. "
                + FormattableString.Invariant(
                    $"{InputException.Quote(name)} takes {100 * largest.Weight:0}% of its {new[] { largest.Measure }.InWords()} from {InputException.Quote(largest.Location)}."
                );
        }
    }
}
