using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>The model that forecasts a meter, if any does, and the reason to give for each step that falls back.</summary>
internal readonly record struct Route(FittedGroup? Group, FallbackReason Reason = FallbackReason.MissingInputs);

/// <summary>Finds one meter's model at each origin.</summary>
internal sealed class MeterRouter(Forecaster forecaster, Meter meter)
{
    private (int Day, Route Route)? _placed;

    public Route RouteOf(MeterHistory history, Standing standing)
    {
        if (standing.Obstacle is { } obstacle)
        {
            return new Route(null, obstacle);
        }

        if (!forecaster.Entry.Model.Learns)
        {
            return new Route(forecaster.GroupOf(history.Id) ?? forecaster.Groups[0]);
        }

        if (Screening.IsSilent(history))
        {
            int due = history.Cutoff + history.Late;
            bool reports = due - meter.ReportedUntil(due) <= ForecastSpec.LongestLatenessDays * history.Calendar.StepsPerDay;
            return new Route(null, reports ? FallbackReason.Abnormal : FallbackReason.Silent);
        }

        // The rest is decided afresh each day, from the readings before that day.
        // So where a meter goes does not depend on which origins were forecast earlier.
        int day = history.Calendar[history.Cutoff].DayStart;
        if (_placed?.Day != day)
        {
            _placed = (day, Place(history.Before(day)));
        }

        return _placed.Value.Route;
    }

    private Route Place(MeterHistory history)
    {
        if (forecaster.GroupOf(history.Id) is { } own)
        {
            // A model cannot reach far beyond its training data, as when someone moves into an empty home.
            // One faulty reading does not move the median.
            float[] lastDay =
            [
                .. history
                    .Load.From(history.Cutoff - history.Calendar.StepsPerDay)
                    .Measured()
                    .Select(reading => Math.Abs(reading.Value))
                    .Order(),
            ];
            return
                lastDay.ElementAtOrDefault(lastDay.Length / 2)
                > 2 * forecaster.Plan.Largest.GetValueOrDefault(history.Id, float.PositiveInfinity)
                ? new Route(null, FallbackReason.Outgrown)
                : new Route(own);
        }

        FallbackReason? obstacle = Screening.Obstacle(history);
        return obstacle is null && forecaster.Plan.Grouping.Place(history) is { } group
            ? new Route(forecaster.Groups[group])
            : new Route(null, obstacle ?? forecaster.Plan.LeftOut.GetValueOrDefault(history.Id, FallbackReason.New));
    }
}
