using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Partitions;
using LoadForecast.Worker.Training;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Outlooks;

/// <summary>Makes and scores outlooks, on the portfolio's latest data. They hold the readings of a few bundles at a time.</summary>
internal sealed class OutlookJobs(Database database, TimeProvider clock)
{
    private const int MetersAtOnce = 5 * Roster.MetersInBundle;
    private const double ShareOfReading = 0.6;

    public async Task<JobResult> MakeAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        IssuedOutlook asked = await db.GetOutlookAsync(run.Job.SubjectId, run.Cancellation);
        DataVersion version = await db.ReadingsForOutlookAsync(asked.PortfolioId, run.Cancellation);
        TrainingData data = await DataAsync(db, version, run.Cancellation);

        // The data may have changed since it was asked for.
        OutlookTerms terms = asked
            .ReadTerms()
            .SettledFor(data.Version.Book.Customers(), version.FirstDay!.Value, version.LastDay!.Value);
        (Outlook outlook, IntervalBands intervals) = await run.ComputeAsync(work =>
            OutlookMaker.Make(
                Parts(db, data, work.Part(0, ShareOfReading)),
                data.Version.Calendar,
                version.Channel,
                terms,
                work.Part(ShareOfReading, 1)
            )
        );

        var content = new OutlookContent
        {
            OutlookId = asked.Id,
            Data = outlook.Save(),
            Intervals = SeriesCodec.Encode(intervals.Rows),
        };
        return async results =>
        {
            IssuedOutlook made = await results.GetOutlookAsync(asked.Id, CancellationToken.None);
            (made.DataVersion, made.ExpectedKwh) = (version.Number, outlook.By(PeriodKind.Whole)[0].Kwh.Mean);
            results.Add(content);
            await results.SaveChangesAsync();
            DataVersion? latest = await results.LatestVersionAsync(made.PortfolioId, CancellationToken.None);
            await results.QueueOutlookScoringAsync(made.PortfolioId, latest?.LastDay, clock.GetUtcNow().UtcDateTime);
        };
    }

    public async Task<JobResult> ScoreAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        DataVersion version = (await db.LatestVersionAsync(run.Job.SubjectId, run.Cancellation))!;
        IssuedOutlook[] due = await db.OutlooksToScoreAsync(version.PortfolioId, version.LastDay, run.Cancellation);
        Dictionary<Guid, MonthScore[]> scores = [];
        Dictionary<string, Book> books = [];
        foreach ((int at, IssuedOutlook issued) in due.Index())
        {
            run.Narrow((double)at / due.Length, (at + 1.0) / due.Length);

            // An outlook of what is taken from the grid cannot be judged by net load. It keeps the scores that it has.
            DataVersion source = await db.VersionAsync(version.PortfolioId, issued.DataVersion!.Value, run.Cancellation);
            scores[issued.Id] =
                issued.MonthsEndedBy(version.LastDay) == 0 ? []
                : source.Channel == version.Channel && await db.ReadOutlookAsync(issued.Id, run.Cancellation) is { } outlook
                    ? await ScoresAsync(run, db, version, outlook, books)
                : issued.ReadScores();
        }

        return async results =>
        {
            // A job that began later may have ended sooner.
            foreach (
                IssuedOutlook issued in await results
                    .Outlooks.Where(each => each.PortfolioId == version.PortfolioId && each.ScoredVersion <= version.Number)
                    .ToListAsync()
            )
            {
                if (scores.TryGetValue(issued.Id, out MonthScore[]? months))
                {
                    issued.Score(months, version.Number, version.LastDay);
                }
            }
        };
    }

    /// <param name="books">Those that were already read, by the attribute that divides them.</param>
    private static async Task<MonthScore[]> ScoresAsync(
        JobRun run,
        PlatformDb db,
        DataVersion version,
        Outlook outlook,
        Dictionary<string, Book> books
    )
    {
        string attribute = outlook.Terms.Segments!;
        if (!books.TryGetValue(attribute, out Book? book))
        {
            TrainingData data = await DataAsync(db, version, run.Cancellation);
            int end = data.Version.Calendar.EndOf(NodaTime.LocalDate.FromDateOnly(version.LastDay!.Value));
            books[attribute] = book = await run.ComputeAsync(work =>
                Book.Of(Parts(db, data, work.Part(0, ShareOfReading)), end, attribute)
            );
        }

        return await run.ComputeAsync(work => MonthScore.Of(outlook, book, work.Part(ShareOfReading, 1)));
    }

    private static async Task<TrainingData> DataAsync(PlatformDb db, DataVersion version, CancellationToken cancellation) =>
        await TrainingData.ReadAsync(
            db,
            await DataKey.OfAsync(db, version, cancellation),
            MeterSelection.All,
            seed: 0,
            await EventHours.ReadAsync(db, version.PortfolioId, cancellation),
            from: null
        );

    // Each is read as it is reached, so this is for a thread that may wait.
    private static IEnumerable<Dataset> Parts(PlatformDb db, TrainingData data, Work work)
    {
        MeterBook book = data.Version.Book;
        string[][] parts =
        [
            .. book.Roster.Ids.OrderBy(id => book.Roster.Numbers[id]).Chunk(MetersAtOnce),
            [.. book.Unread.Select(meter => meter.Id)],
        ];
        foreach ((int at, string[] ids) in parts.Index())
        {
            work.Report((double)at / parts.Length);
            yield return data.OfAsync(db, ids, work.Cancellation).GetAwaiter().GetResult();
        }
    }
}
