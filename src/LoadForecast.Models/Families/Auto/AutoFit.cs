using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Families.Response;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Auto;

/// <summary>One fit of <c>auto</c>, in three steps: the candidates' trials on the holdout days, the choice of the blend, and the final fits.</summary>
internal sealed class AutoFit : IEnsembleFit
{
    private const int FewestDaysToJudgeOn = 3;
    private const string Blending = "blend";

    private static readonly StoredFormat Format = new("step of a fit", "LFFM", FittedGroup.FormatVersion);

    private readonly FitRequest _request;
    private readonly GroupScales _scales;
    private readonly CandidateSelection _selection;
    private readonly double _minutes;
    private readonly Candidate[] _candidates;

    // Weights from a model's own training days would go to whichever remembers best. Without others, the weights are equal.
    private readonly FitRequest? _earlier;

    public AutoFit(FitRequest request, double minutes)
    {
        // Faults are taken out once for all, because week-mean would take them as they are.
        _scales = GroupScales.Fit(request.Meters, Scaling.Size);
        request = request with { Meters = [.. request.Meters.Select(_scales.WithoutFaults)] };
        _request = request with { IsSmooth = LoadCharacter.IsSmooth(request) };
        _selection = new CandidateSelection(_request);
        _minutes = minutes;
        _earlier = HoldoutFit.BeforeHoldout(_request);
        _candidates = _selection.Within(minutes);
    }

    private int DaysJudgedOn =>
        _earlier is not null
        && _request.Holdout.DistinctBy(view => _request.Calendar[view.Origin.Start].Date).Count()
            is >= FewestDaysToJudgeOn
                and var days
            ? days
            : 0;

    public IReadOnlyList<MemberFit> Awaited(IFittedMembers done)
    {
        MemberFit Of(string name, Candidate candidate) => new(name, EntryOf(candidate), candidate.Seconds);
        return !done.Has(TrialOf(_candidates[0])) ? [.. _candidates.Select(candidate => Of(TrialOf(candidate), candidate))]
            : !done.Has(Blending) ? [new MemberFit(Blending, Entry: null, Seconds: 0)]
            : _earlier is null ? []
            :
            [
                .. Used(ReadBlend(done).Blend)
                    .Where(candidate => !done.Has(candidate.Model))
                    .Select(candidate => Of(candidate.Model, candidate)),
            ];
    }

    public byte[] Fit(string member, IFittedMembers done, Work work)
    {
        if (member == Blending)
        {
            return ChooseBlend(done);
        }

        return Array.Find(_candidates, candidate => TrialOf(candidate) == member) is { } tried
            ? Try(tried, work)
            : Format.Write(Fit(_candidates.Single(candidate => candidate.Model == member), _request, work).Save);
    }

    public HoldoutFit Finish(IFittedMembers done)
    {
        ((Blend blend, bool isForShortHistory), Trial[] trials) = (ReadBlend(done), ReadTrials(done));
        Candidate[] used = Used(blend);
        IFittedModel[] models = _earlier is null
            ? [.. trials.Where((_, model) => blend.Uses(model)).Select(trial => trial.Model!)]
            : [.. used.Select(candidate => Format.Read(done.Of(candidate.Model), reader => Load(candidate, reader)))];
        string[] notes = [BlendNote.Of(_candidates, blend, DaysJudgedOn, isForShortHistory), .. _selection.Notes(_minutes)];
        return new HoldoutFit(
            new FittedBlend(_request.Spec, _scales, used, models, blend.WithoutUnused(), notes),
            _earlier is null && !HoldoutFit.IsQuick(_request)
                ? Holdout.None
                : blend.Of(
                    [.. trials.Select(trial => trial.Holdout)],
                    blend.Response < 0 ? Holdout.None : trials[blend.Response].Takeover
                )
        );
    }

    private static string TrialOf(Candidate candidate) => $"{candidate.Model} on trial";

    private static (Blend Blend, bool IsForShortHistory) ReadBlend(IFittedMembers done) =>
        Format.Read(done.Of(Blending), reader => (Blend.Load(reader), reader.ReadBoolean()));

    private Candidate[] Used(Blend blend) => [.. _candidates.Where((_, model) => blend.Uses(model))];

    private Entry EntryOf(Candidate candidate) => candidate.Entry(_request.Options, _request.Spec);

    private IFittedModel Fit(Candidate candidate, FitRequest on, Work work)
    {
        Entry entry = EntryOf(candidate);
        return entry.Family.Fit(
            on with
            {
                Options = entry.Options,
                Seed = Seeds.For(on.Seed, candidate.Model),
                Work = work,
                Holdout = [],
            }
        );
    }

    private IFittedModel Load(Candidate candidate, StoredReader reader)
    {
        Entry entry = EntryOf(candidate);
        return entry.Family.Load(reader, entry.Options, _request.Spec);
    }

    private byte[] Try(Candidate candidate, Work work)
    {
        IFittedModel model = Fit(candidate, _earlier ?? _request, work.Part(0, 0.9));
        FitRequest judged = _request with { Work = work.Part(0.9, 1) };
        Holdout holdout = Holdout.Of(model.Forecast, judged);
        Holdout takeover = model is FittedResponse response
            ? Holdout.Of(requests => FittedBlend.Takeover(response.Steps(requests)), judged)
            : Holdout.None;
        return Format.Write(writer =>
        {
            holdout.Save(writer);
            takeover.Save(writer);
            if (_earlier is null)
            {
                model.Save(writer);
            }
        });
    }

    private Trial[] ReadTrials(IFittedMembers done) =>
        [
            .. _candidates.Select(candidate =>
                Format.Read(done.Of(TrialOf(candidate)), reader => new Trial(
                    Holdout.Load(reader),
                    Holdout.Load(reader),
                    _earlier is null ? Load(candidate, reader) : null
                ))
            ),
        ];

    private byte[] ChooseBlend(IFittedMembers done)
    {
        Holdout[] holdouts = [.. ReadTrials(done).Select(trial => trial.Holdout)];
        int response = Array.FindIndex(_candidates, candidate => candidate.Model == ResponseFamily.Id);
        Blend chosen =
            DaysJudgedOn == 0
                ? Blend.Even(holdouts, _selection.IsSmooth, response)
                : Blend.Choose(holdouts, _request.Meters, _selection.IsSmooth, response);
        Blend blend = chosen.ForHistory(
            (float)_request.Meters.Average(meter => meter.Load.Length) / _request.Calendar.StepsPerDay / 365,
            _candidates
        );
        return Format.Write(writer =>
        {
            blend.Save(writer);
            writer.Write(blend != chosen);
        });
    }

    /// <param name="Takeover">As <see cref="FittedBlend.Takeover"/>, if it is the response.</param>
    /// <param name="Model">Only where there is to be no final fit.</param>
    private sealed record Trial(Holdout Holdout, Holdout Takeover, IFittedModel? Model);
}
