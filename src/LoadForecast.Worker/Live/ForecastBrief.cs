using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Worker.Partitions;

namespace LoadForecast.Worker.Live;

/// <summary>What a forecast's first turn settles for all its passes.</summary>
/// <param name="Fault">As <see cref="Serving.Fault"/>.</param>
/// <param name="Start">The step of its origin.</param>
/// <param name="ReadFrom">The first step whose readings the model needs.</param>
internal sealed record ForecastBrief(
    DataKey Data,
    Guid VersionId,
    string? Fault,
    int Start,
    DateTime Now,
    int ReadFrom,
    EventHours Events,
    KeptStates States,
    IReadOnlyList<DraftPlan> Drafts
);

/// <summary>A live forecast's model and data, as a worker holds them between the passes.</summary>
internal sealed record ForecastInputs(ForecastBrief Brief, Serving Model, VersionData Data)
{
    /// <summary>The calendar and the weather, for the stages that need no meters.</summary>
    public Dataset Portfolio => Data.Of([]);

    public async Task<Dataset> PartitionAsync(PassRun run, int partition)
    {
        Plausibility plausibility = await SurveyPass.PlausibilityAsync(run, Data);
        Dataset recent = await run.ReadAsync(() =>
            Data.RecentAsync(run.Db, plausibility, partition, Brief.ReadFrom, run.Cancellation)
        );
        return Model.Recipe.Narrow(Brief.Events.MarkIn(recent));
    }
}
