using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features.Steps;

/// <summary>Draws the origins that a model across meters learns from, so that it meets every lead that it will serve.</summary>
internal sealed class TrainingLeads(FitRequest request)
{
    /// <summary>Origins with late readings are added to those on time in this proportion.</summary>
    public const double LateShare = 0.08;

    // More leads of one reading would mostly repeat it.
    private const int MostLeadsPerReading = 4;

    private readonly ForecastSpec _spec = request.Spec;
    private readonly LocalCalendar _calendar = request.Calendar;
    private readonly IReadOnlyList<Origin> _origins = request.Spec.Origins(
        request.Calendar[request.Meters.Min(meter => meter.Load.First)].DayStart,
        request.Meters.Max(meter => meter.Load.End),
        request.Calendar
    );

    /// <summary>From how many origins a reading is learnt, on average.</summary>
    public static int PerReading(Horizon horizon) => Math.Min(horizon.Count, MostLeadsPerReading);

    /// <summary>From 1 up to <paramref name="most"/>, and mostly few.</summary>
    public static int DrawDays(Random random, int most) => 1 + (int)(most * Math.Pow(random.NextDouble(), 2));

    /// <summary>In time order. Each has a whole local day of the meter's past before its cut-off.</summary>
    public IEnumerable<Origin> Of(MeterHistory meter, Random random)
    {
        int earliest =
            meter.Load.First + ((_spec.Horizon.IsInDays ? 1 : 2) * _calendar.StepsPerDay) + (_calendar.StepsPerDay / 12);
        double kept = (double)PerReading(_spec.Horizon) / _spec.Horizon.Count;
        foreach (Origin origin in _origins.Where(origin => origin.Cutoff >= earliest && origin.Start < meter.Load.End))
        {
            double draw = random.NextDouble();
            if (draw < kept)
            {
                yield return origin;
            }

            if (
                request.ServesLateReadings
                && draw < kept * LateShare
                && _spec.Awaiting(origin, origin.Cutoff - DrawLateness(random), _calendar) is var late
                && late.Cutoff >= earliest
            )
            {
                yield return late;
            }
        }
    }

    private int DrawLateness(Random random) =>
        _spec.Horizon.IsInDays
            ? DrawDays(random, ForecastSpec.LongestLatenessDays) * _calendar.StepsPerDay
            : (int)Math.Pow(ForecastSpec.LongestLatenessDays * _calendar.StepsPerDay, random.NextDouble());
}
