using System.Text;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using NodaTime;
using static LoadForecast.Benchmarks.Installation;

namespace LoadForecast.Benchmarks;

/// <summary>
/// Stores synthetic days as daily uploads and their compaction would leave them, a layer for each day, without the hours that so many
/// uploads would take.
/// </summary>
internal static class SyntheticBook
{
    public static readonly TimeGrid Grid = new(30);

    private static readonly int Zero = Grid.StepAt(Instant.FromUtc(2023, 1, 1, 0, 0));

    /// <summary>Adds days to the portfolio, counted back from the end of the synthetic year, with their weather. Then waits for the summary.</summary>
    /// <param name="until">How many of the last days to leave out, as the portfolio has them already.</param>
    public static async Task StoreAsync(Installation site, SyntheticYear year, int days, int until = 0)
    {
        await using PlatformDb db = site.Open();
        var steps = new StepRange(SyntheticYear.Steps - (48 * days), SyntheticYear.Steps - (48 * until));
        var version = DataVersion.After(await db.LatestVersionAsync(site.PortfolioId, default), site.PortfolioId);
        var attempt = new ImportAttempt(Guid.NewGuid(), 1);
        foreach (int[] bundle in Enumerable.Range(0, year.Meters).Chunk(Roster.MetersInBundle))
        {
            db.AddRange(
                UtcMonth
                    .Over(new StepRange(Zero + steps.First, Zero + steps.End), Grid)
                    .AsParallel()
                    .Select(month =>
                        Segment.Of(
                            site.PortfolioId,
                            [.. bundle.SelectMany(meter => Layers(year, meter, month, steps, version.Number))],
                            month,
                            stagedBy: null
                        )
                    )
                    .ToArray()
            );
            db.AddRange(
                from meter in bundle
                where meter >= version.Meters
                select new RosterEntry
                {
                    PortfolioId = site.PortfolioId,
                    MeterId = SyntheticYear.Id(meter),
                    Number = meter,
                    JobId = attempt.JobId,
                    Attempt = attempt.Attempt,
                }
            );
            await db.SaveChangesAsync();
            db.ChangeTracker.Clear();
        }

        (version.JobId, version.Attempt, version.IntervalMinutes, version.Meters) = (
            attempt.JobId,
            attempt.Attempt,
            Grid.Minutes,
            year.Meters
        );
        (version.FirstDay, version.LastDay) = (new DateOnly(2024, 1, 1).AddDays(-days), new DateOnly(2023, 12, 31));
        (version.Readings, version.ChangedFrom) = (
            version.Readings + ((long)year.Meters * (steps.End - steps.First)),
            version.FirstDay
        );
        db.DataVersions.Add(version);
        await db.SaveChangesAsync();
        await UploadAsync(
            site,
            UploadKind.Weather,
            SyntheticYear.Weather(steps with { End = until > 0 ? steps.End : steps.End + (48 * 10) })
        );
        await site.IdleAsync();
    }

    private static Task<Guid> UploadAsync(Installation site, UploadKind kind, string text) =>
        site.Get<UploadInbox>()
            .ReceiveAsync(
                Analyst,
                site.PortfolioId,
                kind,
                "synthetic.csv",
                new MemoryStream(Encoding.UTF8.GetBytes(text)),
                default
            );

    private static IEnumerable<Layer> Layers(SyntheticYear year, int meter, UtcMonth month, StepRange steps, int version) =>
        from day in Enumerable
            .Range(steps.First / 48, (steps.End - steps.First) / 48)
            .Select(day => new StepRange(Zero + (48 * day), Zero + (48 * (day + 1))))
            .Within(month.Steps(Grid))
        let kwh = Enumerable.Range(day.First - Zero, 48).Select(step => (float)year.Kwh(meter, step)).ToArray()
        select Layer.Of(
            meter,
            version,
            Channel.Import,
            day,
            new MeterReadings("", Grid, [Register.Of(Channel.Import, "", day.First, kwh, [])])
        );
}
