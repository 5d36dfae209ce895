using System.Linq.Expressions;
using System.Text;
using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Erasures;

/// <summary>Takes one meter out of each place that holds it, within the caller's transaction. Sums over many meters stay as they are.</summary>
internal sealed class MeterSweep(PlatformDb db, Guid portfolioId, string meterId, CancellationToken cancellation)
{
    /// <summary>Returns the versions that brought something of it.</summary>
    public async Task<DataVersion[]> FromDataAsync(List<DataVersion> versions)
    {
        HashSet<int> layered = await FromReadingsAsync(versions);
        HashSet<Guid> imports =
        [
            .. versions.Where(version => layered.Contains(version.Number)).Select(version => version.JobId!.Value),
        ];
        await EachAsync(
            db.Uploads.Where(upload => db.Jobs.Any(job => job.SubjectId == upload.Id && imports.Contains(job.Id))),
            upload => upload.SetEnergy(null, null)
        );
        await db.WithStaged<PortfolioSummary>()
            .Where(summary => summary.PortfolioId == portfolioId)
            .ExecuteDeleteAsync(cancellation);
        await db.SettledParts.Where(part => part.PortfolioId == portfolioId).ExecuteDeleteAsync(cancellation);
        IQueryable<Guid> jobs = PortfolioJobs.Of(db, portfolioId).Select(job => job.Id);
        await db.JobNotes.Where(note => jobs.Contains(note.JobId)).ExecuteDeleteAsync(cancellation);
        HashSet<Guid> described = await FromAttributesAsync();
        await FromPreviewsAsync();
        return [.. versions.Where(version => imports.Contains(version.JobId ?? default) || described.Contains(version.Id))];
    }

    public async Task FromGroupingsAsync()
    {
        foreach (
            SavedGrouping grouping in await db.Groupings.Where(each => each.PortfolioId == portfolioId).ToListAsync(cancellation)
        )
        {
            if (
                await db.ContentOfAsync(grouping.Id, cancellation) is { } content
                && GroupingStudy.Load(content.Data) is var study
                && study.Profiles.ContainsKey(meterId)
            )
            {
                Grouping rest = study.Grouping.Without(meterId);
                content.Data = (
                    study with
                    {
                        Grouping = rest,
                        Profiles = study.Profiles.Where(meter => meter.Key != meterId).ToDictionary(),
                    }
                ).Save();
                (grouping.Groups, grouping.Meters) = (
                    rest.Groups.Count(group => group.Meters.Count > 0),
                    rest.Groups.Sum(group => group.Meters.Count)
                );
            }
        }

        await EachAsync(db.ModelVersions.Where(model => model.PortfolioId == portfolioId), model =>
        {
            Recipe recipe = model.ReadRecipe();
            Replace(model, each => each.Recipe, (recipe with { Groups = recipe.Groups?.Without(meterId) }).Save());
        });
        await EachAsync(db.Refits.Where(refit => refit.PortfolioId == portfolioId), refit =>
        {
            var recipe = Recipe.Load(refit.Recipe);
            Replace(refit, each => each.Recipe, (recipe with { Groups = recipe.Groups?.Without(meterId) }).Save());
        });
    }

    public async Task FromRunsAsync()
    {
        IQueryable<Run> runs = db.Runs.Where(run => run.PortfolioId == portfolioId);
        IQueryable<RunEntry> entries = db.RunEntries.Where(entry => runs.Any(run => run.Id == entry.RunId));
        IQueryable<Guid> ids = entries.Select(entry => entry.Id);
        await db
            .BacktestBlocks.Where(block => ids.Contains(block.EntryId) && block.MeterId == meterId)
            .ExecuteDeleteAsync(cancellation);
        await db
            .MeterResults.Where(result => ids.Contains(result.EntryId) && result.MeterId == meterId)
            .ExecuteDeleteAsync(cancellation);
        await EachAsync(db.AnalysisBlocks.Where(block => ids.Contains(block.EntryId)), block =>
            Replace(block, each => each.Data, EntryAnalysis.Load(block.Data).Without(meterId).Save())
        );
        await EachAsync(entries.Where(entry => entry.Report != null), entry =>
        {
            var report = EntryReport.Load(entry.Report!);
            entry.Report = (
                report with
                {
                    Fallbacks = Unnamed(report.Fallbacks),
                    Warnings = [.. report.Warnings.Where(warning => !Names(warning))],
                }
            ).Save();
        });
        await EachAsync(runs.Where(run => run.Meters != null), run =>
        {
            var chosen = MeterSelection.Load(run.Meters!);
            Replace(run, each => each.Meters, (chosen with { Ids = chosen.Ids?.Where(id => id != meterId).ToArray() }).Save());
        });
        foreach (
            Guid id in await entries
                .Where(entry => entry.SavedGrouping != null)
                .Select(entry => entry.Id)
                .ToListAsync(cancellation)
        )
        {
            byte[] copy = Grouping.Load(await db.ReadFileAsync(id, cancellation)).Without(meterId).Save();
            await db.DeleteFileAsync(id, cancellation);
            db.AddFile(copy, id);
        }

        foreach (Guid id in await runs.Select(run => run.Id).ToListAsync(cancellation))
        {
            EventHours events = await EventHours.ReadCopyAsync(db, id, cancellation);
            await db.DeleteFileAsync(id, cancellation);
            events.Without(meterId).AddCopy(db, id);
        }
    }

    /// <summary>It goes by the meter's number, and so comes before <see cref="FromDataAsync"/>.</summary>
    public async Task FromForecastsAsync()
    {
        await db.WithStaged<IssuedForecast>()
            .Where(each => each.PortfolioId == portfolioId && each.IsStaged)
            .ExecuteDeleteAsync(cancellation);
        foreach (
            IssuedForecast forecast in await db
                .IssuedForecasts.Where(each => each.PortfolioId == portfolioId)
                .ToListAsync(cancellation)
        )
        {
            var facts = ForecastFacts.Load(forecast.Facts);
            if (facts.Warnings.Any(Names))
            {
                facts = facts with { Warnings = [.. facts.Warnings.Where(warning => !Names(warning))] };
                Replace(forecast, each => each.Facts, facts.Save());
            }

            if (await db.FindMeterForecastAsync(forecast, facts, meterId, cancellation) is not var (position, all))
            {
                continue;
            }

            IssuedSeries[] rest = Array.FindAll(all, each => each.Id != meterId);
            IQueryable<ForecastBlock> blocks = db.ForecastBlocks.Where(block => block.ForecastId == forecast.Id);
            List<string> firsts = [.. facts.FirstMeters];
            if (rest is [])
            {
                firsts.RemoveAt(position - 1);
                facts = facts.WithoutBlock(position);
                await blocks.Where(block => block.Position == position).ExecuteDeleteAsync(cancellation);
                await blocks
                    .Where(block => block.Position > position)
                    .ExecuteUpdateAsync(
                        set => set.SetProperty(block => block.Position, block => block.Position - 1),
                        cancellation
                    );
            }
            else
            {
                (firsts[position - 1], byte[] data) = (rest[0].Id, ForecastBlock.Encode(rest));
                await blocks
                    .Where(block => block.Position == position)
                    .ExecuteUpdateAsync(set => set.SetProperty(block => block.Data, data), cancellation);
            }

            Replace(
                forecast,
                each => each.Facts,
                (facts with { FirstMeters = firsts, Fallbacks = Unnamed(facts.Fallbacks) }).Save()
            );
        }
    }

    /// <summary>A state has each meter's latest forecasts and errors, which give its readings away.</summary>
    public async Task FromStatesAsync()
    {
        foreach (
            Guid id in await db.WithStaged<KeptState>()
                .Where(state => db.ModelVersions.Any(model => model.Id == state.VersionId && model.PortfolioId == portfolioId))
                .Select(state => state.Id)
                .ToListAsync(cancellation)
        )
        {
            byte[] rest = [];
            try
            {
                byte[] whole = await db.ReadFileAsync(id, cancellation);
                if (whole.AsSpan().IndexOf(Encoding.UTF8.GetBytes(meterId)) < 0)
                {
                    continue;
                }

                rest = ForecastState.Load(whole).Without(meterId).Save();
            }
            catch (Exception fault) when (fault is InputException or InvalidDataException)
            {
                // A damaged state is of no use to a forecast either, so it goes whole.
            }

            await db.DeleteFileAsync(id, cancellation);
            db.AddFile(rest, id);
        }
    }

    /// <summary>The rankings and the events that it was part of are worked out again.</summary>
    public async Task FromProgrammesAsync(DateTime now)
    {
        foreach (
            Guid id in await db
                .Programmes.Where(each => each.PortfolioId == portfolioId)
                .Select(each => each.Id)
                .ToListAsync(cancellation)
        )
        {
            await db.Decisions.Where(each => each.ProgrammeId == id && each.MeterId == meterId).ExecuteDeleteAsync(cancellation);
            await db
                .CandidateHistory.Where(each => each.ProgrammeId == id && each.MeterId == meterId)
                .ExecuteDeleteAsync(cancellation);
            await db.Candidates.Where(each => each.ProgrammeId == id).ExecuteDeleteAsync(cancellation);
            await db.Rankings.Where(each => each.ProgrammeId == id).ExecuteDeleteAsync(cancellation);
            await db.QueueRankingAsync(id, now, cancellation);
        }

        IQueryable<Participation> parts = db.Participations.Where(part =>
            part.PortfolioId == portfolioId && part.MeterId == meterId
        );
        IQueryable<ResponseEvent> events = db.ResponseEvents.Where(called => parts.Any(part => part.EventId == called.Id));
        foreach (ResponseEvent called in await events.ToListAsync(cancellation))
        {
            await db.WithdrawResultAsync(called, "A customer was erased, and is left out here too.", now);
            called.Customers--;
            await db.SaveChangesAsync(cancellation);
        }

        await db
            .EarlierReductions.Where(part => part.PortfolioId == portfolioId && part.MeterId == meterId)
            .ExecuteDeleteAsync(cancellation);
        await events.Where(called => called.Customers == 0).ExecuteDeleteAsync(cancellation);
        await db.QueueEventsAsync(events, now, cancellation);
        await parts.ExecuteDeleteAsync(cancellation);
    }

    /// <summary>Returns the numbers of the versions that had layers of it.</summary>
    private async Task<HashSet<int>> FromReadingsAsync(List<DataVersion> versions)
    {
        var latest = await VersionReadings.OfAsync(db, portfolioId, versions[^1].Number, cancellation);
        IQueryable<RosterEntry> entries = db.RosterEntries.Where(entry =>
            entry.PortfolioId == portfolioId && entry.MeterId == meterId
        );
        List<Layer> own = [];
        foreach (RosterEntry entry in await entries.AsNoTracking().ToListAsync(cancellation))
        {
            // A failed import may have given the meter another's number, but only in its own segments.
            int bundle = Roster.BundleOf(entry.Number);
            bool isCommitted = latest.IsCommitted(entry.JobId, entry.Attempt);
            foreach (
                Segment segment in await db
                    .Segments.Where(each => each.PortfolioId == portfolioId && each.Bundle == bundle)
                    .ToListAsync(cancellation)
            )
            {
                if (!latest.IsCommitted(segment.JobId, segment.Attempt))
                {
                    db.Segments.Remove(segment);
                }
                else if (isCommitted)
                {
                    ILookup<bool, Layer> layers = Layer.Decode(segment.Data).ToLookup(layer => layer.Meter == entry.Number);
                    own.AddRange(layers[true]);
                    Replace(segment, each => each.Data, Layer.Encode(layers[false]));
                }
            }
        }

        await entries.ExecuteDeleteAsync(cancellation);
        Uncount(own, versions);
        return [.. own.Select(layer => layer.Version)];
    }

    private void Uncount(List<Layer> layers, List<DataVersion> versions)
    {
        Dictionary<int, int?> undoneBy = versions.ToDictionary(version => version.Number, version => version.UndoneBy);
        foreach (DataVersion version in versions)
        {
            if (
                layers.FindAll(layer => layer.Version <= version.Number && !(undoneBy[layer.Version] <= version.Number))
                is [_, ..] counted
            )
            {
                MeterReadings meter = Layer.Flatten(meterId, version.Grid!.Value, counted);
                version.Readings -=
                    meter.Whole(Channel.Import).Kwh.CountMeasured() + meter.Whole(Channel.Export).Kwh.CountMeasured();
                if (--version.Meters == 0)
                {
                    version.TakeReadingsOf(null);
                }
            }
        }
    }

    private async Task<HashSet<Guid>> FromAttributesAsync()
    {
        HashSet<Guid> versions = [];
        await EachAsync(
            db.ContextBlocks.Where(block =>
                block.Kind == UploadKind.Attributes
                && db.DataVersions.Any(version => version.Id == block.VersionId && version.PortfolioId == portfolioId)
            ),
            block =>
            {
                Dictionary<string, Dictionary<string, string>> meters = ContextCodec.Attributes(block.Data);
                if (meters.Remove(meterId))
                {
                    versions.Add(block.VersionId);
                    Replace(block, each => each.Data, ContextCodec.Encode(meters));
                }
            }
        );
        return versions;
    }

    // A preview quotes its file in many places, so one that names the meter goes whole.
    private Task FromPreviewsAsync() =>
        EachAsync(
            db.UploadPreviews.Where(preview =>
                db.Uploads.Any(upload => upload.Id == preview.UploadId && upload.PortfolioId == portfolioId)
            ),
            preview =>
            {
                if (preview.Data.AsSpan().IndexOf(JsonEncodedText.Encode(meterId).EncodedUtf8Bytes) >= 0)
                {
                    db.Remove(preview);
                    db.Uploads.Find(preview.UploadId)?.SetEnergy(null, null);
                }
            }
        );

    private bool Names(string warning) => warning.Contains(InputException.Quote(meterId), StringComparison.Ordinal);

    private FallbackSummary[] Unnamed(IEnumerable<FallbackSummary> fallbacks) =>
        [.. fallbacks.Select(fallback => fallback with { Examples = [.. fallback.Examples.Where(id => id != meterId)] })];

    private async Task EachAsync<T>(IQueryable<T> rows, Action<T> change) =>
        (await rows.ToListAsync(cancellation)).ForEach(change);

    // These columns have no setter, because nothing else may change them.
    private void Replace<T>(T row, Expression<Func<T, byte[]?>> column, byte[] value)
        where T : class => db.Entry(row).Property(column).CurrentValue = value;
}
