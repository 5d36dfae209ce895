using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Families.Response;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.Auto;

/// <summary>Tries the models that suit the data on the holdout days, blends the best, and fits those again on all the days.</summary>
internal sealed class AutoFamily : IModelFamily
{
    private const int FewestDaysToJudgeOn = 3;

    private static readonly OptionSpec Budget = OptionSpec
        .Number(
            "budget_minutes",
            10,
            0.01,
            1440,
            "Time to plan the training for, on two cores. Small data needs less than it is given."
        )
        .Basic();

    public ModelDescriptor Descriptor { get; } =
        new(
            "auto",
            "Tries the models that suit the data, and blends the best. The one to use unless you have a reason not to.",
            ModelDescriptor.BothHorizons,
            learns: true,
            Budget,
            NetworkOptions.Engine,
            CommonOptions.Explain.With(true),
            CommonOptions.Grouping.With("all"),
            CommonOptions.Reconcile.With(true)
        )
        {
            ServesAnySpan = true,
        };

    public double FitSeconds(ModelOptions options, FitSize size) =>
        CandidateSelection.ExpectedSeconds(options.Number(Budget), size);

    public IFittedModel Fit(FitRequest request) => FitWithHoldout(request).Model;

    public HoldoutFit FitWithHoldout(FitRequest request)
    {
        // Faults are taken out once for all, because week-mean would take them as they are.
        var scales = GroupScales.Fit(request.Meters, Scaling.Size);
        request = request with { Meters = [.. request.Meters.Select(scales.WithoutFaults)] };
        var selection = new CandidateSelection(request);
        double minutes = request.Options.Number(Budget);
        Candidate[] candidates = selection.Within(minutes);
        IFittedModel[] FitAll(Candidate[] chosen, FitRequest on, Work work) =>
            work.Map(
                chosen,
                // The trees cannot use a second core, so they go first.
                candidate => (candidate.Model == "gbm" ? 3000 : 1000) * candidate.Seconds,
                (candidate, part) => Fit(candidate, on with { Work = part, Holdout = [] })
            );

        // Weights from a model's own training days would go to whichever remembers best. Without others, the weights are equal.
        FitRequest? earlier = HoldoutFit.BeforeHoldout(request);
        IFittedModel[] first = FitAll(candidates, earlier ?? request, request.Work.Part(0, earlier is null ? 0.95 : 0.45));
        FitRequest unreported = request with { Work = request.Work with { Progress = null } };
        Holdout[] holdouts = [.. first.Select(model => Holdout.Of(model.Forecast, unreported))];
        int response = Array.FindIndex(first, model => model is FittedResponse);
        int days = earlier is null ? 0 : request.Holdout.DistinctBy(view => request.Calendar[view.Origin.Start].Date).Count();
        Blend chosen =
            days < FewestDaysToJudgeOn
                ? Blend.Even(holdouts, selection.IsSmooth, response)
                : Blend.Choose(holdouts, request.Meters, selection.IsSmooth, response);
        Blend blend = chosen.ForHistory(
            (float)request.Meters.Average(meter => meter.Load.Length) / request.Calendar.StepsPerDay / 365,
            candidates
        );

        Candidate[] used = [.. candidates.Where((_, model) => blend.Uses(model))];
        IFittedModel[] models = earlier is null
            ? [.. first.Where((_, model) => blend.Uses(model))]
            : FitAll(used, request, request.Work.Part(0.5, 1));
        string[] notes =
        [
            BlendNote.Of(candidates, blend, days < FewestDaysToJudgeOn ? 0 : days, isForShortHistory: blend != chosen),
            .. selection.Notes(minutes),
        ];
        return new HoldoutFit(
            new FittedBlend(request.Spec, scales, used, models, blend.WithoutUnused(), notes),
            earlier is null && !HoldoutFit.IsQuick(request)
                ? Holdout.None
                : blend.Of(
                    holdouts,
                    response < 0
                        ? Holdout.None
                        : Holdout.Of(
                            requests => FittedBlend.Takeover(((FittedResponse)first[response]).Steps(requests)),
                            unreported
                        )
                )
        );
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec)
    {
        var scales = GroupScales.Load(reader);
        Candidate[] used = reader.ReadEach(() =>
            new Candidate(
                reader.ReadString(),
                reader.ReadEach(() => (reader.ReadString(), reader.ReadString())).ToDictionary(),
                0
            )
        );
        IFittedModel[] models =
        [
            .. used.Select(candidate => EntryOf(candidate, options, spec))
                .Select(entry => entry.Family.Load(reader, entry.Options, spec)),
        ];
        return new FittedBlend(spec, scales, used, models, Blend.Load(reader), reader.ReadEach(reader.ReadString));
    }

    private static IFittedModel Fit(Candidate candidate, FitRequest request)
    {
        Entry entry = EntryOf(candidate, request.Options, request.Spec);
        return entry.Family.Fit(request with { Options = entry.Options, Seed = Seeds.For(request.Seed, candidate.Model) });
    }

    private static Entry EntryOf(Candidate candidate, ModelOptions options, ForecastSpec spec)
    {
        Dictionary<string, string> settings = new(candidate.Settings);
        if (Catalogue.All.Describe(candidate.Model).Option(NetworkOptions.Engine.Name) is { } engine)
        {
            settings[engine.Name] = options.Text(engine);
        }

        return Catalogue.All.Entry(candidate.Model, spec.Horizon, settings);
    }
}
