using LoadForecast.Evaluation.Backtests;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;

namespace LoadForecast.Platform.Runs;

public sealed record RunView(Run Run, Portfolio Portfolio, IReadOnlyList<EntryView> Entries)
{
    public JobState State =>
        Entries.All(entry => entry.State == JobState.Queued) ? JobState.Queued
        : Entries.Any(entry => entry.IsOpen) ? JobState.Running
        : Entries.Any(entry => entry.State == JobState.Cancelled) ? JobState.Cancelled
        : Entries.Any(entry => entry.State == JobState.Failed) ? JobState.Failed
        : JobState.Succeeded;

    public bool IsOpen => State is JobState.Queued or JobState.Running;

    /// <summary>The scored entries, lowest RMSE first, at the run's own level.</summary>
    public IReadOnlyList<EntryView> Ranked =>
        [.. Entries.Where(entry => entry.Report is not null).OrderBy(entry => entry.Report!.On(Run.RanksOn).Rmse)];

    /// <summary>If no other run is using the cores.</summary>
    public TimeSpan TimeLeft => EntryCost.Together([.. Entries.Select(entry => entry.CostLeft)], Environment.ProcessorCount);

    /// <summary>With only what tells it from the others.</summary>
    public EntryRequest Apart(EntryView entry) => entry.Request.Among(Entries.Select(other => other.Request));

    /// <summary>The request that would make this run again.</summary>
    public RunRequest Request =>
        new(Run.Horizon, [.. Entries.Select(entry => entry.Request)])
        {
            Name = Run.Name,
            Meters = Run.ReadMeters(),
            DelayHours = Run.DelayHours,
            IssueTime = Run.IssueTime,
            TargetWeather = Run.TargetWeather,
            RanksOn = Run.RanksOn,
            TrainFrom = Run.Split.TrainFrom,
            TestFrom = Run.Split.TestFrom,
            TestTo = Run.Split.TestTo,
            RetrainEveryDays = Run.RetrainEveryDays,
            Seed = Run.Seed,
        };
}
