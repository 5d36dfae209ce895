using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Meteorology;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Meters;

/// <summary>
/// Summarises a data version and each of its meters, and puts that in place of the portfolio's earlier summary.
/// Having read every meter, it also knows which events must be measured again.
/// </summary>
internal sealed class SummaryJob(Database database, SuspectAlert alert, TimeProvider clock)
{
    private const int MetersBetweenChecks = 200;

    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        DataVersion version = await db.GetAsync<DataVersion>(run.Job.SubjectId, run.Cancellation);
        if (version is not { FirstDay: { } firstDay, LastDay: { } lastDay })
        {
            return Replace(version, [], [], lastDay: null, events: null);
        }

        if (await IsSupersededAsync(db, version))
        {
            return _ => Task.CompletedTask;
        }

        Guid id = Ids.New();
        LocalCalendar calendar = await db.ReadCalendarAsync(version, run.Cancellation);
        Plausibility plausibility = await db.ReadPlausibilityAsync(version, run.Cancellation);

        // Readings of the other channel may end later, so only misdated ones, or their acceptance, move the last day.
        if (plausibility.Signs.End is { } end && calendar[end - 1].Date.ToDateOnly() is var plausible)
        {
            lastDay = plausibility.Signs.Misdated is [] && lastDay > plausible ? lastDay : plausible;
        }

        var suspects = new IncidentTally(calendar);
        var tally = new PortfolioTally(calendar, LocalDate.FromDateOnly(firstDay), LocalDate.FromDateOnly(lastDay));
        var events = new EventInputs(
            await db.ResponseEvents.Where(called => called.PortfolioId == version.PortfolioId).ToListAsync(run.Cancellation),
            calendar,
            firstDay
        );
        var solar = new SolarTally(calendar, new DateInterval(LocalDate.FromDateOnly(firstDay), LocalDate.FromDateOnly(lastDay)));
        WeatherArchive archive = await db.ReadWeatherAsync(version, run.Cancellation);
        var locator = new MeterLocator(
            archive,
            archive.Locations.Count > 1 ? await db.MetersToLocateAsync(version, run.Cancellation) : []
        );
        List<MeterSummary> meters = [];
        SortedSet<string> attributes = new(StringComparer.Ordinal);
        await foreach (
            StoredMeter meter in db.ReadMetersAsync(version.PortfolioId, version.Number, run.Cancellation, plausibility)
        )
        {
            if (meters.Count % MetersBetweenChecks == 0 && await IsSupersededAsync(db, version))
            {
                return _ => Task.CompletedTask;
            }

            tally.Add(meter.Meter, meter.Cleaned, meter.Quality);
            suspects.Add(meter.Cleaned);
            events.Add(meter.Cleaned);
            Roof? roof = meter.Net is { } net ? solar.Add(net with { Weather = locator.Of(net) ?? archive.Overall }) : null;
            var line = MeterSummary.Of(meter, MeterSummary.ConsistencyOf(meter, calendar), roof, calendar, lastDay);
            (line.SummaryId, line.Position) = (id, meters.Count);
            meters.Add(line);
            attributes.UnionWith(meter.Meter.Attributes.Keys);
            await run.AdvanceAsync((double)meters.Count / version.Meters);
        }

        Array.ForEach(await db.ReadUnreadCustomersAsync(version.PortfolioId, version.Number, run.Cancellation), tally.AddUnread);
        Weather weather = archive.Recorded;
        events.AddTemperature(weather.TemperatureC);
        PortfolioDigest digest = tally.Digest(weather.TemperatureC) with { Solar = solar.Months };
        var summary = new PortfolioSummary
        {
            Id = id,
            PortfolioId = version.PortfolioId,
            DataVersion = version.Number,
            Meters = meters.Count,
            TotalKwh = Energy.Rounded(meters.Sum(meter => meter.TotalKwh ?? 0)),
            Completeness = tally.Completeness,
            PatchyMeters = meters.Count(meter => meter.Completeness < MeterSummary.FairCompleteness),
            SilentMeters = meters.Count(meter => meter.IsSilent),
            WeatherShare = weather.BestShare(digest.First, digest.First + digest.TotalKwh.Length),
            Attributes = [.. attributes],
        };
        IReadOnlyList<Incident> incidents = suspects.Incidents();
        return Replace(
            version,
            [
                summary,
                new SummaryContent { SummaryId = id, Data = digest.Save() },
                SuspectReport.Of(id, plausibility.Signs, incidents),
                .. meters,
            ],
            incidents,
            lastDay,
            events
        );
    }

    private JobResult Replace(
        DataVersion version,
        TenantOwned[] rows,
        IReadOnlyList<Incident> incidents,
        DateOnly? lastDay,
        EventInputs? events
    ) =>
        async db =>
        {
            if (!await IsSupersededAsync(db, version))
            {
                await db.PortfolioSummaries.Where(summary => summary.PortfolioId == version.PortfolioId).ExecuteDeleteAsync();
                db.AddRange(rows);
                (await db.GetAsync<DataVersion>(version.Id, CancellationToken.None)).LastDay = lastDay;
                await alert.UpdateAsync(db, version.PortfolioId, incidents, lastDay);
                await db.QueueChangedEventsAsync(version, events, clock.GetUtcNow().UtcDateTime, CancellationToken.None);
            }
        };

    // The later version has a job of its own.
    private static Task<bool> IsSupersededAsync(PlatformDb db, DataVersion version) =>
        db.DataVersions.AnyAsync(other => other.PortfolioId == version.PortfolioId && other.Number > version.Number);
}
