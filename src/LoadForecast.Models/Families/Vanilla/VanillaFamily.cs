using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Vanilla;

/// <summary>Hong's vanilla benchmark. It looks at no recent load, so a delay costs it nothing.</summary>
internal sealed class VanillaFamily : IModelFamily
{
    // The terms overlap, as weekdays and months both span the mean. This picks the smallest of the equally good solutions.
    private const double Penalty = 1e-6;

    public ModelDescriptor Descriptor { get; } =
        new(
            "vanilla",
            "Least squares on trend, calendar and a cubic in temperature (Hong's benchmark). It knows no holidays.",
            ModelDescriptor.DayAhead,
            learns: true
        );

    public double FitSeconds(ModelOptions options, FitSize size) => 5e-6 * size.Readings;

    public IFittedModel Fit(FitRequest request)
    {
        var scales = GroupScales.Fit(request.Meters, Scaling.Size);
        int days = request.Meters.Max(meter => meter.Load.CountMeasured()) / request.Calendar.StepsPerDay;
        bool everyMonth =
            request
                .Meters.SelectMany(meter => meter.Load.Measured())
                .CountBy(reading => request.Calendar[reading.Step].Date.Month)
                .Count(month => month.Value >= 14 * request.Calendar.StepsPerDay) == 12;
        var terms = new VanillaTerms(
            request.Calendar.StepsPerDay,
            request.Meters[0].Cutoff,
            everyMonth,
            days >= VanillaTerms.FewestDaysForAllSlots,
            WeatherInputs.Of(request.Meters, WeatherMeasure.Temperature)
        );

        // A row has only a few terms that are not zero, so the normal equations are summed from those.
        int size = terms.Count;
        var equations = new NormalEquations(size);
        foreach (MeterHistory meter in request.Meters)
        {
            Scale scale = scales.Of(meter);
            foreach ((int step, float kwh) in meter.Load.Measured().Where(reading => scale.IsPlausible(reading.Value)))
            {
                List<(int Column, double Value)> row = terms.At(meter, step);
                foreach ((int i, double left) in row)
                {
                    equations.Moments[i] += left * scale.Encode(kwh);
                    foreach ((int j, double right) in row)
                    {
                        equations.Gram[(i * size) + j] += left * right;
                    }
                }
            }

            request.Work.Cancellation.ThrowIfCancellationRequested();
        }

        bool[] seen = [.. terms.Cells.Select(cell => equations.Gram[(cell * size) + cell] > 0)];
        return new Fitted(scales, terms, equations.Solve(Penalty), seen);
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        new Fitted(GroupScales.Load(reader), VanillaTerms.Load(reader), reader.ReadArray<float>(), reader.ReadArray<bool>());

    /// <param name="seen">For each weekday and slot, whether training had a reading there.</param>
    private sealed class Fitted(GroupScales scales, VanillaTerms terms, float[] coefficients, bool[] seen) : IFittedModel
    {
        public IReadOnlyList<string> Notes => [.. terms.Notes()];

        public IReadOnlyList<WeatherMeasure> Weather => terms.Weather.Measures;

        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) => [.. requests.Select(Forecast)];

        public void Save(BinaryWriter writer)
        {
            scales.Save(writer);
            terms.Save(writer);
            writer.WriteArray(coefficients);
            writer.WriteArray(seen);
        }

        private Prediction Forecast(ForecastRequest request)
        {
            Scale scale = scales.Of(request.Meter);
            return Prediction.ForEachStep(request.Origin, step =>
                terms.At(request.Meter, step) is var row && seen[row[0].Column]
                    ? scale.Decode((float)row.Sum(term => term.Value * coefficients[term.Column]))
                    : float.NaN
            );
        }
    }
}
