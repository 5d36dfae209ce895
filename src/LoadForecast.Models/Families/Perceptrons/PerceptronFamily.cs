using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;
using static LoadForecast.Models.Neural.NetworkOptions;

namespace LoadForecast.Models.Families.Perceptrons;

/// <summary>Kong's back-propagation networks (section V.B): tanh layers on a flat row of earlier readings.</summary>
internal sealed class PerceptronFamily(string id, string summary, OptionSpec<int> lags, bool sameTimeOfDay) : IModelFamily
{
    public static PerceptronFamily OnRecentSteps { get; } =
        new("bpnn-t", "A perceptron on the latest readings (Kong's rival).", LagInputs.Lookback, sameTimeOfDay: false);

    public static PerceptronFamily OnRecentDays { get; } =
        new(
            "bpnn-d",
            "A perceptron on the same time of the last days (Kong's rival).",
            OptionSpec.Integer("days", 3, 1, 28, "Earlier days that the model sees."),
            sameTimeOfDay: true
        );

    public ModelDescriptor Descriptor { get; } =
        new(
            id,
            summary,
            ModelDescriptor.BothHorizons,
            learns: true,
            [
                NetworkOptions.Loss,
                lags,
                LagInputs.Clock,
                Layers,
                Units,
                Epochs.With(60, paper: 150),
                Windows.With(100_000, paper: 0),
                Batch,
                GrowBatch,
                Patience.With(8, paper: 0),
                Validation.With(0.15, paper: 0.2),
                .. Aids,
            ]
        );

    public double FitSeconds(ModelOptions options, FitSize size) =>
        WindowsTrained(options, size.Readings) * options.Get(Layers) * (1e-7 + (1.5e-10 * Math.Pow(options.Get(Units), 2)));

    public IFittedModel Fit(FitRequest request) => new NetworkTrainer(Design(request.Options), request).Fit();

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        FittedNetwork.Load(reader, _ => Design(options));

    // With a window of one step nothing recurs, which leaves a plain perceptron.
    private NetworkDesign Design(ModelOptions options) =>
        new(
            options,
            new FlatInputs(new LagInputs(options.Get(lags), sameTimeOfDay, options.IsOn(LagInputs.Clock))),
            Cell.Tanh,
            Lookback: 1
        );

    private sealed class FlatInputs(LagInputs inputs) : InputEncoder
    {
        public override Scaling Scaling => Scaling.MinMax;

        public override int Numbers => inputs.Count;

        public override int Memory(LocalCalendar calendar) => inputs.Memory(calendar);

        public override void Encode(LoadView view, int step, Span<float> numbers, Span<int> categories) =>
            inputs.Encode(view, step, numbers);
    }
}
