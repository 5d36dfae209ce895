using System.Numerics.Tensors;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Numerics;

namespace LoadForecast.Models.Families.Elm;

/// <summary>An extreme learning machine: a random sigmoid layer that is never trained, and least squares on top.</summary>
internal sealed class ElmFamily()
    : RegressionFamily(
        "elm",
        "An extreme learning machine on the latest readings, with its width chosen on validation (Kong's rival).",
        Scaling.MinMax,
        LagInputs.Lookback,
        LagInputs.Clock,
        MostUnits,
        Tries,
        Samples.With(10_000)
    )
{
    private const double FittedShare = 0.8;

    private static readonly OptionSpec<int> MostUnits = OptionSpec.Integer(
        "max_units",
        60,
        1,
        500,
        "Every width up to this one is tried."
    );

    private static readonly OptionSpec<int> Tries = OptionSpec
        .Integer("tries", 10, 1, 1000, "Random layers drawn; the best on validation is kept.")
        .With(10, paper: 150);

    protected override double SecondsPerSample(ModelOptions options) => 2e-6 * options.Get(Tries);

    protected override IRegression Fit(LoadView[] meters, FitRequest request)
    {
        var inputs = LagInputs.OfRecentSteps(request.Options);
        Target[] samples = Draw(meters, request);
        float[][] rows = [.. samples.Select(inputs.Row)];
        double[] targets = [.. samples.Select(sample => (double)sample.Scaled)];
        var random = new Random(request.Seed);
        int tries = request.Options.Get(Tries);
        int fittedRows = (int)Math.Ceiling(rows.Length * FittedShare);
        (float[][] Units, double[] Weights, double Error) best = ([], [], double.PositiveInfinity);
        for (int attempt = 0; attempt < tries; attempt++)
        {
            request.Work.Report((double)attempt / tries);
            var fit = new GrowingLeastSquares(targets, fittedRows);
            fit.Add([.. rows.Select(_ => 1.0)]);
            List<float[]> units = [];
            while (units.Count < request.Options.Get(MostUnits))
            {
                float[] unit = [.. Enumerable.Range(0, inputs.Count + 1).Select(_ => (2 * random.NextSingle()) - 1)];
                units.Add(unit);
                fit.Add(Array.ConvertAll(rows, row => Activation(unit, row)));
                best = fit.ValidationError < best.Error ? ([.. units], fit.Weights, fit.ValidationError) : best;
            }
        }

        return new Machine(inputs, InputRange.Of(rows), best.Units, best.Weights);
    }

    protected override IRegression Load(BinaryReader reader, ModelOptions options) =>
        new Machine(
            LagInputs.OfRecentSteps(options),
            InputRange.Load(reader),
            reader.ReadEach(reader.ReadArray<float>),
            reader.ReadArray<double>()
        );

    /// <param name="unit">A weight for each input, then the bias.</param>
    private static double Activation(float[] unit, float[] row) =>
        1 / (1 + Math.Exp(-TensorPrimitives.Dot(unit.AsSpan(..^1), row) - unit[^1]));

    /// <param name="weights">The constant, then a weight for each unit.</param>
    private sealed class Machine(LagInputs inputs, InputRange range, float[][] units, double[] weights) : IRegression
    {
        public int Memory(LocalCalendar calendar) => inputs.Memory(calendar);

        public float Predict(Target target)
        {
            float[] row = range.Clamp(inputs.Row(target));
            return (float)(weights[0] + units.Select((unit, i) => weights[i + 1] * Activation(unit, row)).Sum());
        }

        public void Save(BinaryWriter writer)
        {
            range.Save(writer);
            writer.WriteEach(units, writer.WriteArray);
            writer.WriteArray(weights);
        }
    }
}
