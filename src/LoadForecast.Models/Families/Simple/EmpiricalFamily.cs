using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Families.Simple;

/// <summary>Kong et al., section V.A: a statistic of the training readings by meter, slot and day type (weekday or weekend).</summary>
internal sealed class EmpiricalFamily(string id, string summary, Func<float[], float> statistic) : IModelFamily
{
    public static EmpiricalFamily Mean { get; } =
        new("empirical-mean", "The meter's mean for this time of day, on weekdays or at weekends (Kong).", readings =>
            readings.Average()
        );

    public static EmpiricalFamily MapeMin { get; } =
        new(
            "mape-min",
            "The value with the least percentage error for this time of day (Kong). It forecasts low.",
            MedianWeightedByInverse
        );

    public ModelDescriptor Descriptor { get; } =
        new(id, summary, ModelDescriptor.BothHorizons, learns: false) { ServesAnySpan = true };

    public IFittedModel Fit(FitRequest request) => new Tables(request.Meters.ToDictionary(meter => meter.Id, Table));

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        new Tables(reader.ReadEach(() => (reader.ReadString(), reader.ReadArray<float>())).ToDictionary());

    private static int Cell(LocalCalendar calendar, int step) =>
        (calendar[step].IsWeekend ? calendar.StepsPerDay : 0) + calendar[step].Slot;

    // The sum of |p - x| / |x| is least at the median weighted by 1 / |x|. Zeros have no percentage error, and no say.
    private static float MedianWeightedByInverse(float[] readings)
    {
        float[] sorted = [.. readings.Where(reading => reading != 0).Order()];
        double half = sorted.Sum(reading => 1.0 / Math.Abs(reading)) / 2;
        return sorted.FirstOrDefault(reading => (half -= 1.0 / Math.Abs(reading)) <= 0);
    }

    private float[] Table(MeterHistory meter)
    {
        float[] table = Series.Missing(2 * meter.Calendar.StepsPerDay);
        foreach (
            var cell in meter.Load.Measured().GroupBy(reading => Cell(meter.Calendar, reading.Step), reading => reading.Value)
        )
        {
            table[cell.Key] = statistic([.. cell]);
        }

        return table;
    }

    private sealed class Tables(Dictionary<string, float[]> byMeter) : IFittedModel
    {
        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
            [
                .. requests.Select(request =>
                    Prediction.ForEachStep(request.Origin, step =>
                        byMeter.GetValueOrDefault(request.Meter.Id)?[Cell(request.Meter.Calendar, step)] ?? float.NaN
                    )
                ),
            ];

        public void Save(BinaryWriter writer) => writer.WriteEach(byMeter, meter =>
            {
                writer.Write(meter.Key);
                writer.WriteArray(meter.Value);
            });
    }
}
