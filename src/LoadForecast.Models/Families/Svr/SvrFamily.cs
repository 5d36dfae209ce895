using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Svr;

internal sealed class SvrFamily()
    : RegressionFamily(
        "svr",
        "Support vector regression with a radial kernel, on the latest readings (Shi's rival).",
        Scaling.Standard,
        LagInputs.Lookback,
        LagInputs.Clock,
        Cost,
        Epsilon,
        Gamma,
        Samples.With(4000) with
        {
            Max = 15_000,
        }
    )
{
    private static readonly OptionSpec<double> Cost = OptionSpec.Number(
        "c",
        1,
        0.001,
        1000,
        "The price of an error; higher fits the training data more closely."
    );

    private static readonly OptionSpec<double> Epsilon = OptionSpec.Number(
        "epsilon",
        0.2,
        0,
        10,
        "Errors up to this many standard deviations cost nothing."
    );

    private static readonly OptionSpec<double?> Gamma = OptionSpec.NumberOrAuto(
        "gamma",
        value: null,
        0.000001,
        1000,
        "How narrow the kernel is; auto is one over the number of inputs."
    );

    protected override double SecondsPerSample(ModelOptions options) => 3e-5;

    protected override IRegression Fit(LoadView[] meters, FitRequest request)
    {
        ModelOptions options = request.Options;
        var inputs = LagInputs.OfRecentSteps(options);
        Target[] samples = Draw(meters, request);
        return new Regression(
            inputs,
            SupportVectors.Fit(
                [.. samples.Select(inputs.Row)],
                [.. samples.Select(sample => sample.Scaled)],
                (float?)options.Get(Gamma) ?? 1f / inputs.Count,
                options.Get(Cost),
                options.Get(Epsilon),
                request.Work.Cancellation
            )
        );
    }

    protected override IRegression Load(BinaryReader reader, ModelOptions options) =>
        new Regression(LagInputs.OfRecentSteps(options), SupportVectors.Load(reader));

    private sealed class Regression(LagInputs inputs, SupportVectors machine) : IRegression
    {
        public int Memory(LocalCalendar calendar) => inputs.Memory(calendar);

        public float Predict(Target target) => machine.Predict(inputs.Row(target));

        public void Save(BinaryWriter writer) => machine.Save(writer);
    }
}
