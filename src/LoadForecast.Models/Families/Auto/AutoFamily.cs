using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.Auto;

/// <summary>Tries the models that suit the data on the holdout days, blends the best, and fits those again on all the days.</summary>
internal sealed class AutoFamily : IEnsembleFamily
{
    private static readonly OptionSpec<double> Budget = OptionSpec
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
            CommonOptions.Grouping.With(GroupingKind.All),
            CommonOptions.Reconcile.With(true)
        )
        {
            ServesAnySpan = true,
            ServesMonths = true,
        };

    public bool LearnsFromSample => true;

    public double FitSeconds(ModelOptions options, FitSize size) => CandidateSelection.ExpectedSeconds(options.Get(Budget), size);

    public IFittedModel Fit(FitRequest request) => FitWithHoldout(request).Model;

    public IEnsembleFit Begin(FitRequest request) => new AutoFit(request, request.Options.Get(Budget));

    public HoldoutFit FitWithHoldout(FitRequest request)
    {
        IEnsembleFit fit = Begin(request);
        var done = new MembersInMemory();
        double from = 0;
        while (fit.Awaited(done) is [_, ..] awaited)
        {
            // The trees cannot use a second core, so they go first.
            double to = Math.Min(from + (awaited is [{ Entry: null }] ? 0.05 : 0.47), 1);
            byte[][] fitted = request
                .Work.Part(from, to)
                .Map(
                    awaited,
                    member => (member.Entry?.Model.Id == "gbm" ? 3000 : 1000) * member.Seconds,
                    (member, work) => fit.Fit(member.Name, done, work)
                );
            Array.ForEach([.. awaited.Zip(fitted)], each => done.ByName[each.First.Name] = each.Second);
            from = to;
        }

        return fit.Finish(done);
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
            .. used.Select(candidate => candidate.Entry(options, spec))
                .Select(entry => entry.Family.Load(reader, entry.Options, spec)),
        ];
        return new FittedBlend(spec, scales, used, models, Blend.Load(reader), reader.ReadEach(reader.ReadString));
    }

    private sealed class MembersInMemory : IFittedMembers
    {
        public Dictionary<string, byte[]> ByName { get; } = [];

        public bool Has(string member) => ByName.ContainsKey(member);

        public byte[] Of(string member) => ByName[member];
    }
}
