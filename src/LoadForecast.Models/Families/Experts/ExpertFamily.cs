using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;
using LoadForecast.Models.Neural.Graphs;

namespace LoadForecast.Models.Families.Experts;

/// <summary>
/// A regression for each meter and slot, and two kinds of small network across the meters that learn what those missed.
/// One corrects a whole day at once. The other corrects a step, and gives its quantiles.
/// </summary>
internal sealed class ExpertFamily : IModelFamily
{
    // A few hundred megabytes of examples.
    private const int MostDays = 200_000;

    public ModelDescriptor Descriptor { get; } =
        new(
            "expert",
            "A robust regression for each meter and time of day, corrected by small networks. For smooth load.",
            ModelDescriptor.DayAhead,
            learns: true,
            [
                DayNetworks.Runs,
                StepNetworks.Runs.With(1),
                NetworkOptions.Units.With(64),
                StepNetworks.Epochs.With(12),
                StepNetworks.Steps.With(15_000),
                StepEncoder.Samples,
                .. StepNetworks.SharedOptions,
                CommonOptions.Explain,
                CommonOptions.Grouping.With(GroupingKind.All),
            ]
        )
        {
            ServesAnySpan = true,
        };

    public double FitSeconds(ModelOptions options, FitSize size) =>
        (Pace.PerRegressedReading * size.Readings) + StepNetworks.FitSeconds(options, size, Pace.PerExpertStep);

    public IFittedModel Fit(FitRequest request) => new MaybeLearned(Learn(request));

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) =>
        MaybeLearned.Load(reader, () => FittedExpert.Load(reader, spec));

    private static FittedExpert? Learn(FitRequest request)
    {
        FitRequest Part(double from, double to) => request with { Work = request.Work.Part(from, to) };
        StepEncoder encoder = StepEncoder.Fit(request) with { ExtraColumns = ExpertMeter.Columns };
        var terms = ExpertTerms.Fit(request, encoder);
        ExpertMeter?[] meters = request
            .Work.Part(0, 0.4)
            .Map(request.Meters, (meter, work) => ExpertMeter.Fit(terms, meter, request.Seed, work));
        using PackedExamples steps = encoder.Draw(Part(0.4, 0.5), FittedExpert.Centre, meter =>
            meters[encoder.Scales.IndexOf(meter)]
        );
        if (steps.Count == 0)
        {
            return null;
        }

        ExpertMeter[] fitted = [.. meters.OfType<ExpertMeter>()];
        var typical = new LeadRegressions(
            SlotRegressions.Mean([.. fitted.Select(meter => meter.Regressions.Near)]),
            SlotRegressions.Mean([.. fitted.Select(meter => meter.Regressions.Far)])
        );

        // Within hours, most of the regressions' latest errors last.
        Anchor? carried = request.Spec.Horizon.IsInDays
            ? null
            : Anchor.Fit(
                steps,
                ExpertMeter.ErrorColumns(encoder.Inputs.Columns),
                request.Spec.Horizon,
                Compression.Mild.Compress
            );
        if (carried is not null)
        {
            steps.Change(carried.Apply);
        }

        var byStep = StepNetworks.Fit(steps, Part(0.5, 0.7));
        return new FittedExpert(
            terms,
            [.. meters.Select(meter => meter?.Regressions ?? typical), typical],
            carried,
            // On noisy load, a day holds too little pattern for them to find. Within the day, they would miss its latest readings.
            byStep.Head.HasSmallErrors && request.Spec.Horizon.IsInDays
                ? DayNetworks.Fit(DrawDays(fitted, request.Seed), Part(0.7, 1))
                : null,
            byStep
        );
    }

    private static Examples DrawDays(ExpertMeter[] meters, int seed)
    {
        var random = new Random(seed);
        double share = (double)MostDays / meters.Sum(meter => meter.TrainingDays.Count());
        return Examples.Of([
            .. meters.SelectMany(meter => meter.TrainingDays.Where(_ => random.NextDouble() < share).Select(meter.EncodeDay)),
        ]);
    }
}
