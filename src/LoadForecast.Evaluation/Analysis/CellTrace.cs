using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>An LSTM's memory cells as it forecasts one meter through one test day.</summary>
/// <param name="Times">The local time of each step.</param>
/// <param name="Cells">By layer, then by unit, then by step. A wide layer gives only its first units.</param>
public sealed record CellTrace(
    string MeterId,
    DateOnly Day,
    TimeOnly[] Times,
    float[] Actual,
    float[] Forecast,
    float[][][] Cells
)
{
    public const int MostUnits = 32;

    private const int MostMetersTried = 20;

    /// <summary>Takes the busiest complete day of one of the largest meters. Null if the model has no such cells.</summary>
    internal static CellTrace? Of(Forecaster forecaster, Dataset data, IEnumerable<ScoredSeries> meters) =>
        meters
            .Where(meter => !meter.Actual.IsEmpty && forecaster.GroupOf(meter.Id) is not null)
            .OrderByDescending(meter => meter.Actual.MeanSize())
            .Take(MostMetersTried)
            .Select(meter => Of(forecaster, data, meter))
            .FirstOrDefault(trace => trace is not null);

    private static CellTrace? Of(Forecaster forecaster, Dataset data, ScoredSeries meter)
    {
        LocalCalendar calendar = data.Calendar;
        int[]? steps = meter
            .Actual.Measured()
            .GroupBy(reading => calendar[reading.Step].Date, reading => reading.Step)
            .Where(day => day.Count() == calendar.EndOf(day.Key) - calendar.StartOf(day.Key))
            .MaxBy(day => day.Sum(step => meter.Actual[step]))
            ?.ToArray();
        if (steps is not [int first, .., int last])
        {
            return null;
        }

        MeterHistory history = AsOf.Training(data, last + 1).History(data.Meters.Single(other => other.Id == meter.Id));
        if (forecaster.GroupOf(meter.Id)!.Model.CellStates(history, first, last + 1) is not { Values: var byStep })
        {
            return null;
        }

        float[][] Layer(int layer) =>
            [.. byStep[0][layer].Take(MostUnits).Select((_, unit) => byStep.Select(step => step[layer][unit]).ToArray())];
        return new CellTrace(
            meter.Id,
            calendar[first].Date.ToDateOnly(),
            [.. steps.Select(step => calendar.ClockAt(step).TimeOfDay.ToTimeOnly())],
            [.. steps.Select(step => meter.Actual[step])],
            [.. steps.Select(step => meter.Forecast[step])],
            [.. Enumerable.Range(0, byStep[0].Length).Select(Layer)]
        );
    }
}
