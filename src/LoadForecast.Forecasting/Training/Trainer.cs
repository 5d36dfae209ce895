using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Locations;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Training;

/// <summary>Fits the groups of a plan: all of them in one process, or a shard of them on a worker.</summary>
/// <param name="data">It needs only the meters that the groups at hand are fitted on.</param>
/// <param name="partitions">The whole portfolio, if the data is not. It is gone through once, and only for a total.</param>
public sealed class Trainer(Entry entry, TrainingPlan plan, Dataset data, IEnumerable<Dataset>? partitions = null)
{
    public const double ShareOfTotals = 0.2;

    private static readonly double[] EtasTried = [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1];

    private readonly AsOf[] _holdout = plan.HoldoutViews(data);

    public Forecaster FitAll(Work work) =>
        Forecaster.Join(
            entry,
            plan,
            Fit([.. Enumerable.Range(0, plan.Groups.Count)], work.Part(0, 0.98)),
            data,
            work.Part(0.98, 1)
        );

    public FittedGroup[] Fit(IReadOnlyList<int> groups, Work work) =>
        work.Map(
            [.. groups.Zip(Requests(groups))],
            group => group.Second.Meters.Count,
            (group, part) =>
                Finish(
                    group.First,
                    group.Second,
                    entry.Family.FitWithHoldout(group.Second with { Work = Named(part, group.First) })
                )
        );

    /// <summary>What each of some groups is to be fitted on.</summary>
    public FitRequest[] Requests(IReadOnlyList<int> groups)
    {
        Dictionary<string, Meter> meters = LocationModel.Prepare(data, plan).Meters.ToDictionary(meter => meter.Id);
        Dictionary<string, Meter> panels = Panel.InTraining(
            [.. groups.Where(IsTotal).Select(group => plan.Groups[group].Name)],
            partitions ?? [data],
            data,
            plan
        );
        var training = AsOf.Training(data, plan.Cutoff);
        int grouped = plan.Grouping.Groups.Sum(group => group.Meters.Count);
        FitRequest RequestOf(int group)
        {
            MeterHistory[] own = [.. plan.SampleOf(group).Select(id => training.History((IsTotal(group) ? panels : meters)[id]))];
            return new FitRequest(own, plan.Spec, entry.Options, Seeds.For(plan.Seed, own[0].Id), new Work())
            {
                Holdout = _holdout,
                IsSample = own.Length < plan.Groups[group].Meters.Count,
                Share = IsTotal(group)
                    ? ShareOfTotals / plan.FittedTotals.Count
                    : (plan.FittedTotals.Count > 0 ? 1 - ShareOfTotals : 1) * plan.Groups[group].Meters.Count / grouped,
            };
        }

        return [.. groups.Select(RequestOf)];
    }

    /// <summary>The same work, with the group's name on its learning curves.</summary>
    public Work Named(Work work, int group) =>
        work.Learning is { } listener
            ? work with
            {
                Learning = curve => listener(curve with { Group = plan.Groups[group].Name }),
            }
            : work;

    /// <summary>Adds the rate of the online correction to a group's fit.</summary>
    public FittedGroup Finish(int group, FitRequest request, HoldoutFit fit)
    {
        double BestEta() => EtasTried.MinBy(tried => request.Meters.Sum(meter => CorrectedRmse(meter, fit.Holdout, tried)));

        double eta = entry.Options.IsOn(CommonOptions.Online) ? entry.Options.Get(CommonOptions.Eta) ?? BestEta() : 0;
        return new FittedGroup(group, fit.Model, eta, fit.Holdout);
    }

    private bool IsTotal(int group) => group >= plan.Grouping.Groups.Count;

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
