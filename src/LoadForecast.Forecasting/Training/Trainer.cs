using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Training;

/// <summary>Fits the groups of a plan: all of them in one process, or a shard of them on a worker.</summary>
public sealed class Trainer(Entry entry, TrainingPlan plan, Dataset data)
{
    public const double ShareOfTotals = 0.2;

    private static readonly double[] EtasTried = [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1];

    private readonly Dataset _prepared = LocationModel.Prepare(data, plan).Data;
    private readonly AsOf _training = AsOf.Training(data, plan.Cutoff);
    private readonly AsOf[] _holdout = plan.HoldoutViews(data);
    private readonly int _groupedMeters = plan.Grouping.Groups.Sum(group => group.Meters.Count);

    public Forecaster FitAll(Work work) =>
        Forecaster.Join(
            entry,
            plan,
            Fit([.. Enumerable.Range(0, plan.Groups.Count)], work.Part(0, 0.98)),
            data,
            work.Part(0.98, 1)
        );

    public FittedGroup[] Fit(IReadOnlyList<int> groups, Work work)
    {
        Dictionary<string, Meter> meters = _prepared.Meters.ToDictionary(meter => meter.Id);
        IReadOnlyList<Total> totals = Total.All(_prepared, entry.Options.Text(CommonOptions.Segments));
        MeterHistory History(string id) =>
            _training.History(
                meters.GetValueOrDefault(id) ?? plan.PanelOf(totals.Single(total => total.Id == id), _prepared).AsMeter()
            );
        return work.Map(
            groups,
            group => plan.Groups[group].Meters.Count,
            (group, part) => FitGroup(group, [.. plan.Groups[group].Meters.Select(History)], part)
        );
    }

    private FittedGroup FitGroup(int group, MeterHistory[] meters, Work work)
    {
        if (work.Learning is { } listener)
        {
            work = work with { Learning = curve => listener(curve with { Group = plan.Groups[group].Name }) };
        }

        (IFittedModel model, Holdout holdout) = entry.Family.FitWithHoldout(
            new FitRequest(meters, plan.Spec, entry.Options, Seeds.For(plan.Seed, meters[0].Id), work)
            {
                Holdout = _holdout,
                Share =
                    group >= plan.Grouping.Groups.Count
                        ? ShareOfTotals / plan.FittedTotals.Count
                        : (plan.FittedTotals.Count > 0 ? 1 - ShareOfTotals : 1) * meters.Length / _groupedMeters,
            }
        );
        double eta =
            !entry.Options.Boolean(CommonOptions.Online) ? 0
            : entry.Options.IsAuto(CommonOptions.Eta)
                ? EtasTried.MinBy(tried => meters.Sum(meter => CorrectedRmse(meter, holdout, tried)))
            : entry.Options.Number(CommonOptions.Eta);
        return new FittedGroup(group, model, eta, holdout);
    }

    private double CorrectedRmse(MeterHistory meter, Holdout holdout, double eta)
    {
        var correction = new OnlineCorrection();
        var squared = default(RunningMean);
        Series forecasts = holdout.Values(meter.Id, lead: 0);
        foreach (Origin origin in _holdout.Select(view => plan.Spec.Leads(view.Origin, data.Calendar)[0]))
        {
            float[] values = forecasts.ValuesBetween(origin.Start, origin.End);
            double offset = correction.Advance(meter.Load, origin, values, eta);
            for (int i = 0; i < values.Length; i++)
            {
                squared.Add(Math.Pow(values[i] + offset - meter.Load[origin.Start + i], 2));
            }
        }

        return squared.Count > 0 ? Math.Sqrt(squared.Value) : 0;
    }
}
