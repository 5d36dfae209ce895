using LoadForecast.Core.Forecasts;
using LoadForecast.Core.Modelling;
using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Training;

/// <summary>Fits the groups of a plan: all of them in one process, or a shard of them on a worker.</summary>
public sealed class Trainer(Entry entry, TrainingPlan plan, Dataset data)
{
    private const int MostValidationDays = 56;

    private static readonly double[] EtasTried = [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1];

    private readonly Dictionary<string, Meter> _meters = data.Meters.ToDictionary(meter => meter.Id);

    public Forecaster FitAll(Work work) => new(entry, plan, Fit([.. Enumerable.Range(0, plan.Groups.Count)], work));

    public FittedGroup[] Fit(IReadOnlyList<int> groups, Work work) =>
        work.Map(groups, group => plan.Groups[group].Meters.Count, FitGroup);

    private FittedGroup FitGroup(int group, Work work)
    {
        Meter[] meters = [.. plan.Groups[group].Meters.Select(id => id == Meter.TotalId ? PortfolioTotal.Of(data) : _meters[id])];
        int seed = Seeds.For(plan.Seed, meters[0].Id);
        double eta = 0;
        if (entry.Options.Boolean(CommonOptions.Online))
        {
            bool choose = entry.Options.IsAuto(CommonOptions.Eta);
            eta = choose ? ChooseEta(meters, seed, work.Part(0, 0.5)) : entry.Options.Number(CommonOptions.Eta);
            work = choose ? work.Part(0.5, 1) : work;
        }

        return new FittedGroup(group, FitBefore(plan.Cutoff, meters, seed, work), eta);
    }

    private IFittedModel FitBefore(int cutoff, Meter[] meters, int seed, Work work) =>
        entry.Family.Fit(
            new FitRequest([.. meters.Select(meter => data.History(meter, cutoff))], plan.Task, entry.Options, seed, work)
        );

    // A model's errors on its own training data flatter it, so eta is judged with a model that has not seen the validation days.
    private double ChooseEta(Meter[] meters, int seed, Work work)
    {
        int first = meters.Min(meter => meter.Load.First);
        int length = Math.Min((plan.Cutoff - first) / 5, MostValidationDays * data.Calendar.StepsPerDay);
        IReadOnlyList<Origin> origins = plan.Task.Origins(
            data.Calendar[plan.Cutoff - length].DayStart,
            plan.Cutoff,
            data.Calendar
        );
        Meter[] usable =
            origins.Count == 0
                ? []
                : [.. meters.Where(meter => Screening.Obstacle(data.History(meter, origins[0].Cutoff)) is null)];
        if (usable.Length == 0)
        {
            return 0;
        }

        IFittedModel model = FitBefore(origins[0].Cutoff, usable, seed, work);
        var errors = new double[EtasTried.Length];
        foreach (Meter meter in usable)
        {
            var state = new ModelState();
            ForecastRequest[] requests =
            [
                .. origins
                    .Select(origin => new ForecastRequest(data.History(meter, origin.Cutoff, origin.End), origin, state))
                    .Where(request => !Screening.IsSilent(request.Meter)),
            ];
            IReadOnlyList<Prediction> predictions = requests.Length > 0 ? model.Forecast(requests) : [];
            for (int i = 0; i < EtasTried.Length; i++)
            {
                errors[i] += CorrectedRmse(requests, predictions, meter.Load.Before(plan.Cutoff), EtasTried[i]);
            }
        }

        return EtasTried[Array.IndexOf(errors, errors.Min())];
    }

    private static double CorrectedRmse(
        ForecastRequest[] requests,
        IReadOnlyList<Prediction> predictions,
        Series actual,
        double eta
    )
    {
        var correction = new OnlineCorrection();
        var squared = default(RunningMean);
        foreach ((ForecastRequest request, Prediction prediction) in requests.Zip(predictions))
        {
            double offset = correction.Advance(request, prediction.Values, eta);
            for (int i = 0; i < prediction.Values.Length; i++)
            {
                squared.Add(Math.Pow(prediction.Values[i] + offset - actual[request.Origin.Start + i], 2));
            }
        }

        return squared.Count > 0 ? Math.Sqrt(squared.Value) : 0;
    }
}
