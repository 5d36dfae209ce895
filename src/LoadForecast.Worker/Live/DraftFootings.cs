using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Readings;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Live;

/// <summary>What one partition's finished forecasts add to the checks and the explanation of each day's draft.</summary>
internal static class DraftFootings
{
    public static async Task<List<Footing>> OfAsync(
        PassRun run,
        ForecastInputs inputs,
        int partition,
        Dataset data,
        AsOf view,
        IssuedSeries[] meters
    )
    {
        Dictionary<Guid, List<IssuedSeries>> earlier = [];
        async Task<double> CustomersAsync(Reference? reference, StepRange day)
        {
            if (reference is null)
            {
                return 0;
            }

            if (!earlier.TryGetValue(reference.ForecastId, out List<IssuedSeries>? before))
            {
                before = earlier[reference.ForecastId] = await MetersOfAsync(
                    run,
                    inputs.Data.Book.Roster,
                    reference.ForecastId,
                    partition
                );
            }

            return Footing.CustomersBetween(before, reference.Steps, meters, day);
        }

        List<Footing> footings = [];
        foreach (DraftPlan plan in inputs.Brief.Drafts)
        {
            footings.Add(
                Footing.Of(
                    data,
                    view,
                    view.Origin with
                    {
                        Start = plan.Steps.First,
                        End = plan.Steps.End,
                    },
                    inputs.Model.Forecaster.Weather,
                    meters
                ) with
                {
                    CustomersSincePrevious = await CustomersAsync(plan.Previous, plan.Steps),
                    CustomersSinceLastWeek = await CustomersAsync(plan.LastWeek, plan.Steps),
                }
            );
        }

        return footings;
    }

    // A customer without readings belongs to the last partition.
    private static async Task<List<IssuedSeries>> MetersOfAsync(PassRun run, Roster roster, Guid forecastId, int partition)
    {
        byte[] facts = await run
            .Db.IssuedForecasts.Where(forecast => forecast.Id == forecastId)
            .Select(forecast => forecast.Facts)
            .SingleAsync(run.Cancellation);
        return await run.Db.ReadMeterForecastsAsync(
            forecastId,
            ForecastFacts.Load(facts).PositionsOf(partition),
            id =>
                (roster.Numbers.TryGetValue(id, out int number) ? Roster.PartitionOf(number) : roster.Partitions[^1])
                == partition,
            run.Cancellation
        );
    }
}
