using LoadForecast.Core.Quality;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;

namespace LoadForecast.Worker.Partitions;

/// <summary>The first pass of a summary, a forecast or a review, which finds what the judgement of one meter must know of the others.</summary>
internal static class SurveyPass
{
    public const int Number = 1;

    /// <summary>Has no parts if the version's summary has found the signs already.</summary>
    public static async Task<Turn> BeginAsync(PassRun run, VersionData data)
    {
        PortfolioSigns? stored = await run.Db.StoredSignsAsync(data.Book.Version, run.Cancellation);
        run.Put(new Surveyed(stored));
        return Turn.Each(Number, stored is null ? data.Partitions : []);
    }

    /// <param name="settles">Whether to store what has to be settled anew.</param>
    public static async Task PartAsync(PassRun run, VersionData data, int partition, bool settles = false) =>
        run.Put(
            await run.ReadAsync(() =>
                PartitionSurvey.OfAsync(run.Db, data.Book, partition, settles ? run.StageAsync : null, run.Cancellation)
            ),
            partition
        );

    public static async Task<PortfolioSigns> EndAsync(PassRun run, VersionData data)
    {
        if ((await run.GetAsync<Surveyed>()).Stored is not { } signs)
        {
            var survey = new PortfolioSurvey(data.Book.Grid, data.Book.Rulings);
            foreach (int partition in data.Partitions)
            {
                survey.Add(await run.GetAsync<StepTally[]>(partition));
            }

            signs = survey.Signs();
        }

        run.Put(signs);
        return signs;
    }

    /// <summary>For the passes after it.</summary>
    public static async Task<Plausibility> PlausibilityAsync(PassRun run, VersionData data) =>
        new(data.Book.Grid, data.Book.Rulings, await run.GetAsync<PortfolioSigns>());

    private sealed record Surveyed(PortfolioSigns? Stored);
}
