using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Meters;

/// <summary>
/// Summarises a data version and each of its meters, and puts that in place of the portfolio's earlier summary. It also finds which
/// events must be measured again, and whether the readings are due to be compacted.
/// </summary>
internal sealed class SummaryJob(SharedReads shared, SuspectAlert alert, TimeProvider clock) : IPartitionedJob
{
    private const int Figuring = 2;

    public int Passes => Figuring;

    public async Task<Turn> LeadAsync(PassRun run)
    {
        DataVersion version = await run.Db.GetAsync<DataVersion>(run.Job.SubjectId, run.Cancellation);
        if (await IsSupersededAsync(run.Db, version))
        {
            return Turn.Nothing;
        }

        if (run.Pass == 0)
        {
            await DeleteHiddenAsync(run, version.PortfolioId);
        }

        if (version is not { FirstDay: { } firstDay, LastDay: { } lastDay })
        {
            return Replace(run, version, [], lastDay: null, events: null, reveal: _ => Task.CompletedTask);
        }

        VersionData data = await DataAsync(run, version);
        if (run.Pass == 0)
        {
            return await SurveyPass.BeginAsync(run, data);
        }

        if (run.Pass == Figuring)
        {
            return await AddUpAsync(run, data, await run.GetAsync<Brief>());
        }

        // Readings of the other channel may end later, so only misdated ones, or their acceptance, move the last day.
        PortfolioSigns signs = await SurveyPass.EndAsync(run, data);
        if (signs.End is { } end)
        {
            DateOnly plausible = data.Calendar[end - 1].Date.ToDateOnly();
            lastDay = signs.Misdated is [] && lastDay > plausible ? lastDay : plausible;
        }

        var summary = new PortfolioSummary
        {
            PortfolioId = version.PortfolioId,
            DataVersion = version.Number,
            IsStaged = true,
        };
        await run.StageAsync(db => db.AddRangeAsync(summary));
        run.Put(new Brief(summary.Id, firstDay, lastDay));
        return Turn.Each(Figuring, data.Partitions);
    }

    public async Task PartAsync(PassRun run, int part)
    {
        DataVersion version = await run.Db.GetAsync<DataVersion>(run.Job.SubjectId, run.Cancellation);
        if (await IsSupersededAsync(run.Db, version))
        {
            return;
        }

        VersionData data = await DataAsync(run, version);
        if (run.Pass == SurveyPass.Number)
        {
            await SurveyPass.PartAsync(run, data, part, settles: true);
            return;
        }

        Brief brief = await run.GetAsync<Brief>();
        var partition = new PartitionSummary(
            run,
            data,
            await SurveyPass.PlausibilityAsync(run, data),
            part,
            brief.Days(),
            await EventsAsync(run, version)
        );
        (PartitionFigures figures, List<MeterSummary> lines) = await run.ReadAsync(partition.MakeAsync);
        lines.ForEach(line =>
            (line.SummaryId, line.Position) = (
                brief.SummaryId,
                Array.BinarySearch(data.Book.Roster.Ids, line.MeterId, StringComparer.Ordinal)
            )
        );
        run.Put(figures, part);
        await run.StageAsync(async db =>
        {
            // An earlier attempt may have got as far. A later version's job deletes this one's summary.
            int[] positions = run.Attempt.Job.Attempt > 1 ? [.. lines.Select(line => line.Position)] : [];
            await db
                .MeterSummaries.Where(line =>
                    line.SummaryId == brief.SummaryId && EF.Parameter(positions).Contains(line.Position)
                )
                .ExecuteDeleteAsync(run.Cancellation);
            db.MeterSummaries.AddRange(await IsSupersededAsync(db, version) ? [] : lines);
        });
    }

    // The later version has a job of its own, so a burst of uploads causes one summary.
    private static Task<bool> IsSupersededAsync(PlatformDb db, DataVersion version) =>
        db.DataVersions.AnyAsync(other => other.PortfolioId == version.PortfolioId && other.Number > version.Number);

    private static Task<List<ResponseEvent>> EventsAsync(PassRun run, DataVersion version) =>
        run
            .Db.ResponseEvents.AsNoTracking()
            .Where(called => called.PortfolioId == version.PortfolioId)
            .ToListAsync(run.Cancellation);

    // Those that were replaced or never finished. Their lines go in batches, which keeps each transaction short.
    private static async Task DeleteHiddenAsync(PassRun run, Guid portfolioId)
    {
        const int AtOnce = 5000;
        foreach (
            Guid id in await run
                .Db.WithStaged<PortfolioSummary>()
                .Where(summary => summary.PortfolioId == portfolioId && summary.IsStaged)
                .Select(summary => summary.Id)
                .ToListAsync(run.Cancellation)
        )
        {
            for (
                int below = AtOnce;
                await run.Db.MeterSummaries.AnyAsync(line => line.SummaryId == id, run.Cancellation);
                below += AtOnce
            )
            {
                await run.StageAsync(db =>
                    db.MeterSummaries.Where(line => line.SummaryId == id && line.Position < below)
                        .ExecuteDeleteAsync(run.Cancellation)
                );
            }

            await run.StageAsync(db =>
                db.WithStaged<PortfolioSummary>().Where(summary => summary.Id == id).ExecuteDeleteAsync(run.Cancellation)
            );
        }
    }

    private static async Task<List<Meter>> LeastCompleteAsync(PassRun run, MeterBook book, List<PartitionFigures> parts)
    {
        List<Meter> meters = [];
        foreach (
            (string id, _) in parts
                .SelectMany(part => part.LeastComplete)
                .OrderBy(meter => meter.Value)
                .Take(PortfolioDigest.MostMetersNamed)
        )
        {
            meters.AddRange((await book.SentAsync(run.Db, [id], StepRange.All, run.Cancellation)).Select(sent => sent.Meter));
        }

        return meters;
    }

    private async Task<VersionData> DataAsync(PassRun run, DataVersion version) =>
        await shared.DataAsync(run.Job, await DataKey.OfAsync(run.Db, version, run.Cancellation));

    private async Task<Turn> AddUpAsync(PassRun run, VersionData data, Brief brief)
    {
        List<PartitionFigures> parts = await run.GetAllAsync<PartitionFigures>(data.Partitions);
        DataVersion version = data.Book.Version;
        DateInterval days = brief.Days();
        var load = LoadSums.Of([.. parts.Select(part => part.Load)]);
        var customers = new CustomerTally(data.Calendar, days);
        Weather weather = data.Weather.Recorded;

        // An event that was added meanwhile lacks some partition's sum, and so is measured.
        var events = new EventInputs(await EventsAsync(run, version), data.Calendar);
        events.AddSurroundings(weather.TemperatureC, brief.FirstDay);
        foreach (PartitionFigures part in parts)
        {
            customers.Add(part.Customers);
            events.Add(part.Events);
        }

        var byFinding = parts
            .SelectMany(part => part.MetersByFinding)
            .AggregateBy(kind => kind.Key, 0, (sum, kind) => sum + kind.Value)
            .ToDictionary();
        PortfolioDigest digest = PortfolioDigest.Of(
            load,
            await LeastCompleteAsync(run, data.Book, parts),
            byFinding,
            weather.TemperatureC,
            data.Calendar,
            days
        ) with
        {
            Customers = customers.Book(),
            Solar = SolarTally.Join(parts.SelectMany(part => part.Solar), days),
        };
        IReadOnlyList<Incident> incidents = IncidentTally.Of(parts.SelectMany(part => part.Suspicions));
        var steps = StepRange.Of(days, data.Calendar);
        TenantOwned[] rows =
        [
            new SummaryContent { SummaryId = brief.SummaryId, Data = digest.Save() },
            SuspectReport.Of(brief.SummaryId, await run.GetAsync<PortfolioSigns>(), incidents),
        ];
        return Replace(run, version, incidents, brief.LastDay, events, async db =>
        {
            PortfolioSummary summary = await db.WithStaged<PortfolioSummary>().SingleAsync(each => each.Id == brief.SummaryId);
            (summary.IsStaged, summary.Meters, summary.TotalKwh) = (
                false,
                parts.Sum(part => part.Meters),
                Energy.Rounded(parts.Sum(part => part.TotalKwh))
            );
            (summary.PatchyMeters, summary.SilentMeters) = (
                parts.Sum(part => part.PatchyMeters),
                parts.Sum(part => part.SilentMeters)
            );
            (summary.Completeness, summary.WeatherShare) = (
                load.Completeness(steps) is > 0 and var share ? share : 0,
                weather.BestShare(steps.First, steps.End)
            );
            summary.Attributes = [.. parts.SelectMany(part => part.Attributes).Distinct().Order(StringComparer.Ordinal)];
            db.AddRange(rows);
        });
    }

    private Turn.Done Replace(
        PassRun run,
        DataVersion version,
        IReadOnlyList<Incident> incidents,
        DateOnly? lastDay,
        EventInputs? events,
        JobResult reveal
    ) =>
        new(async db =>
        {
            if (!await IsSupersededAsync(db, version))
            {
                await db
                    .PortfolioSummaries.Where(summary => summary.PortfolioId == version.PortfolioId)
                    .ExecuteUpdateAsync(set => set.SetProperty(summary => summary.IsStaged, true));
                await reveal(db);
                DataVersion stored = await db.GetAsync<DataVersion>(version.Id, CancellationToken.None);
                stored.LastDay = lastDay;
                await alert.UpdateAsync(db, version.PortfolioId, incidents, lastDay);
                await db.QueueChangedEventsAsync(version, events, clock.GetUtcNow().UtcDateTime, CancellationToken.None);
                await db.QueueOutlookScoringAsync(version.PortfolioId, lastDay, run.Job.CreatedAt);
                await Compaction.QueueIfDueAsync(db, version.PortfolioId, run.Job.CreatedAt);
            }
        });

    private sealed record Brief(Guid SummaryId, DateOnly FirstDay, DateOnly LastDay)
    {
        public DateInterval Days() => new(LocalDate.FromDateOnly(FirstDay), LocalDate.FromDateOnly(LastDay));
    }
}
