using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families;

/// <summary>A fitted function from a meter's recent past to its scaled load at one step.</summary>
internal interface IRegression
{
    /// <summary>How many steps back it looks.</summary>
    int Memory(LocalCalendar calendar);

    float Predict(Target target);

    void Save(BinaryWriter writer);
}

/// <summary>What the one-step regressions share: scaling, pooling a group's meters, and running on their own forecasts for longer spans.</summary>
internal abstract class RegressionFamily(string id, string summary, Scaling scaling, params OptionSpec[] options) : IModelFamily
{
    protected static readonly OptionSpec<int> Samples = OptionSpec.Integer(
        "samples",
        5000,
        100,
        100_000,
        "Most training samples for a group of meters."
    );

    public ModelDescriptor Descriptor { get; } = new(id, summary, ModelDescriptor.BothHorizons, learns: true, options);

    public double FitSeconds(ModelOptions options, FitSize size) =>
        SecondsPerSample(options) * Math.Min(size.Readings, options.Get(Samples));

    public IFittedModel Fit(FitRequest request)
    {
        var scales = GroupScales.Fit(request.Meters, scaling);
        return new Fitted(
            scales,
            Fit([.. request.Meters.Select(meter => new LoadView(meter, meter.Load, scales.Of(meter)))], request)
        );
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        new Fitted(GroupScales.Load(reader), Load(reader, options));

    protected abstract double SecondsPerSample(ModelOptions options);

    protected abstract IRegression Fit(LoadView[] meters, FitRequest request);

    protected abstract IRegression Load(BinaryReader reader, ModelOptions options);

    /// <summary>A seeded draw of the measured steps from all meters and all of the training period, in time order.</summary>
    protected static Target[] Draw(LoadView[] meters, FitRequest request)
    {
        // Selection sampling takes each step with the chance that fills the quota exactly, without listing all the steps.
        var random = new Random(request.Seed);
        long wanted = request.Options.Get(Samples);
        long left = meters.Sum(meter => (long)meter.Load.CountMeasured());
        List<Target> drawn = [];
        foreach (
            Target target in meters.SelectMany(meter => meter.Load.Measured().Select(reading => new Target(meter, reading.Step)))
        )
        {
            if (random.NextInt64(left--) < wanted - drawn.Count && target.View.Scale.IsPlausible(target.View.Load[target.Step]))
            {
                drawn.Add(target);
            }
        }

        return [.. drawn.OrderBy(target => target.Step)];
    }

    private sealed class Fitted(GroupScales scales, IRegression regression) : IFittedModel
    {
        public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
            new Rollout(scales, regression.Memory(requests[0].Meter.Calendar)).Forecast(requests, targets =>
                [.. targets.Select(target => target.View.Scale.Decode(regression.Predict(target)))]
            );

        public void Save(BinaryWriter writer)
        {
            scales.Save(writer);
            regression.Save(writer);
        }
    }
}
