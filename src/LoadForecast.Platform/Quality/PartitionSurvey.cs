using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Quality;

/// <summary>A partition's part of the <see cref="PortfolioSurvey"/>. It goes on from what is settled.</summary>
public static class PartitionSurvey
{
    /// <param name="keep">Stores what has been settled anew. Without it, nothing is.</param>
    public static async Task<StepTally[]> OfAsync(
        PlatformDb db,
        MeterBook book,
        int partition,
        Func<Func<PlatformDb, Task>, Task>? keep,
        CancellationToken cancellation
    )
    {
        var settlement = new Settlement<Settled>(book, partition, SettledKind.Survey, _ => null);
        UtcMonth due = Settling.MonthOf(book);
        IEnumerable<string> ids = book.Roster.IdsIn(partition);
        (UtcMonth Month, Settled Content)? stored = await settlement.ReadAsync(db, cancellation);
        if (stored is null || (keep is not null && stored.Value.Month != due))
        {
            var older = new PortfolioSurvey(book.Grid, book.Rulings);
            var days = new StepRange(int.MinValue, due.FirstStep(book.Grid));
            Dictionary<string, SurveyedMeter> meters = (await book.SentAsync(db, ids, StepRange.All, cancellation))
                .Where(sent => sent.Meter.Load.First < days.End)
                .ToDictionary(sent => sent.Meter.Id, sent => older.Add(sent.Meter, days, earlier: null));
            stored = (due, new Settled(older.Tallies(), meters));
            await (
                keep?.Invoke(await settlement.PrepareAsync(db, due, meters.Keys, stored.Value.Content, cancellation))
                ?? Task.CompletedTask
            );
        }

        ((UtcMonth month, Settled settled), var survey) = (stored.Value, new PortfolioSurvey(book.Grid, book.Rulings));
        var recent = new StepRange(month.FirstStep(book.Grid), int.MaxValue);
        foreach (
            SentMeter sent in await book.SentAsync(db, ids, recent with { First = Settling.ReadFrom(book, month) }, cancellation)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            survey.Add(sent.Meter, recent, settled.Meters.GetValueOrDefault(sent.Meter.Id));
        }

        return [.. settled.Tallies, .. survey.Tallies()];
    }

    private sealed record Settled(StepTally[] Tallies, Dictionary<string, SurveyedMeter> Meters);
}
