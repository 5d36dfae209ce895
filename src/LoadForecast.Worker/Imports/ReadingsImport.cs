using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Partitions;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>The three steps of an import of readings: reading the file, revising each partition, and adding the changes up.</summary>
internal static class ReadingsImport
{
    // A file of fewer of the portfolio's meters is a correction or a straggler, and does not say how far the readings have come.
    private const double LeastShareOfMeters = 0.25;

    /// <summary>Reads and checks the file, and leaves each partition's meters as a note.</summary>
    public static async Task<(SentFile File, Sample Sample)> ReadAsync(Import import, PassRun run)
    {
        UploadView[] imported = await ImportedAsync(run, import.Next.PortfolioId);
        var files = new MeterFiles(AssumedGrid(import, imported), FollowsReads(import, imported));
        IReadOnlyList<MeterReadings> meters = import.Remainder?.Meters
            ?? await run.ComputeAsync(work =>
            {
                files.Add(import.File, import.Report, work);
                return files.Meters();
            });

        meters = await import.WithoutErasedAsync(meters, meter => meter.Id);

        // All that can be refused is refused before anything is staged. On throws for a meter that does not fit the grid.
        TimeGrid own = CommonGrid.Of(meters);
        TimeGrid grid = import.Next.Grid ?? own;
        meters.FirstOrDefault(meter => meter.HasIntervals && !meter.Grid.Fills(grid))?.On(grid);
        var stored = await VersionReadings.OfAsync(run.Db, import.Next.PortfolioId, import.Next.Number - 1, run.Cancellation);
        if (!import.Upload.IsReplayed)
        {
            StrayReadings.Refuse(
                import.Report.Name,
                meters,
                import.Next is { FirstDay: { } first, LastDay: { } last } ? (first, last) : null
            );
            if (files.HasUnnamedMeter)
            {
                await UnnamedFiles.CheckAsync(import, meters, stored, imported.Length);
            }
        }

        NumberedMeter[] numbered = NumberedMeter.Of(
            meters.Select(meter => meter.On(grid)).Where(meter => meter.Extent() is not null),
            await stored.NumbersAsync(run.Db, run.Cancellation)
        );
        int added = numbered.Count(meter => meter.IsNew);
        await import.Db.RequireRoomForMetersAsync(added, run.Cancellation);
        import.Warnings.AddRange(Warnings(meters, grid, import).OfType<string>());

        IGrouping<int, NumberedMeter>[] partitions =
        [
            .. numbered.GroupBy(meter => Roster.PartitionOf(meter.Number)).OrderBy(partition => partition.Key),
        ];
        byte[][] notes = await run.ComputeAsync(work =>
            (work with { Progress = null }).Map(partitions, (partition, _) => NumberedMeter.Save([.. partition]))
        );
        Array.ForEach([.. partitions.Zip(notes)], each => run.PutBytes(NoteOf(each.First.Key), each.Second));
        var effect = new ReadingsEffect(
            own.Minutes,
            meters.Aggregate(default(Energy), (sum, meter) => sum.Plus(Energy.Of(meter))).Rounded(),
            Change: default,
            Revised: 0,
            files.HasUnnamedMeter,
            meters.Any(meter => meter.Cumulative.Count > 0)
        );
        return (
            new SentFile(
                import.Next.PortfolioId,
                import.Next.Number,
                run.Job.Attempt,
                grid,
                meters.Count,
                added,
                [.. partitions.Select(partition => partition.Key)],
                effect,
                EndOfMost(meters, import.Next.Meters + added)
            ),
            PreviewSample.Of(meters, grid, import.Zone)
        );
    }

    public static async Task ReviseAsync(PassRun run, SentFile file, int partition)
    {
        byte[] note = await run.GetBytesAsync(NoteOf(partition));
        Revision revision = await ReadingsRevision.RunAsync(run, file, partition, NumberedMeter.Load(note));
        run.Put(revision, partition);
    }

    /// <summary>Gives the next version its figures.</summary>
    /// <param name="name">The file's, for a message.</param>
    public static async Task<ImportResult> AddUpAsync(PassRun run, SentFile file, Upload upload, string name, DataVersion next)
    {
        List<Revision> parts = await run.GetAllAsync<Revision>(file.Partitions);
        Revision revision = parts.Aggregate(Revision.None, (sum, part) => sum.Plus(part));
        ReadingsEffect effect = file.Effect with { Change = revision.Change.Rounded(), Revised = revision.Revised };
        UploadView[] imported = await ImportedAsync(run, file.PortfolioId);
        if (await StalePreview.HidesAsync(run, upload, effect, imported))
        {
            await ReadingsRevision.UnstageAsync(run, file.PortfolioId);
            throw new InputException(
                $"{name} would now replace {Wording.Count(effect.Revised, "reading")}, which is not what its last preview or import showed. Read it again, and check its preview first."
            );
        }

        revision.ApplyTo(next, file.Grid, await run.Db.ZoneAsync(file.PortfolioId, run.Cancellation));
        next.Meters = next.Meters + file.NewMeters;
        next.Attempt = file.Attempt;
        next.UploadedUntil = revision.Added > 0 ? file.EndOfMost : null;
        return new ImportResult(
            Outcome(file.Meters, revision, run.Job.Kind == JobKind.Preview),
            Sample: null,
            revision.ChangedFrom is not null
        )
        {
            Effect = effect,
        };
    }

    private static string NoteOf(int partition) => $"sent {partition}";

    private static async Task<UploadView[]> ImportedAsync(PassRun run, Guid portfolioId)
    {
        UploadView[] uploads = await run.Db.UploadsOfAsync(portfolioId, UploadKind.Readings, run.Cancellation);
        return [.. uploads.Where(view => view.State == UploadState.Imported)];
    }

    // For a file too short to show its interval. Where the portfolio's files differ in theirs, it must be asked for.
    private static TimeGrid? AssumedGrid(Import import, UploadView[] imported) =>
        import.Upload is { IsReplayed: true, IntervalMinutes: { } minutes } ? new TimeGrid(minutes)
        : import.Upload.IsReplayed || !imported.Any(view => view.Upload.IntervalMinutes < import.Next.IntervalMinutes)
            ? import.Next.Grid
        : null;

    // The last file of its layout tells. One that is put back after an undo must be read as it was before.
    private static bool FollowsReads(Import import, UploadView[] imported)
    {
        Upload? precedent = import.Upload.IsReplayed
            ? import.Upload
            : imported.Select(view => view.Upload).LastOrDefault(earlier => earlier.Layout == import.Layout);
        return precedent is { HasRegisterReads: true };
    }

    private static DateTime? EndOfMost(IReadOnlyList<MeterReadings> meters, int inPortfolio)
    {
        Instant[] ends =
        [
            .. from meter in meters
            let filled = meter.Registers.Where(register => !register.Kwh.IsEmpty).ToArray()
            where filled.Length > 0
            let end = meter.Grid.StartOf(filled.Max(register => register.Kwh.End))
            orderby end descending
            select end,
        ];
        return ends.Length >= LeastShareOfMeters * inPortfolio ? ends[ends.Length / 2].ToDateTimeUtc() : null;
    }

    private static IEnumerable<string?> Warnings(IReadOnlyList<MeterReadings> meters, TimeGrid grid, Import import)
    {
        yield return CommonGrid.Warning(meters, grid);
        DateTime last = meters
            .Max(meter => meter.Grid.StartOf(meter.Registers.Select(register => register.End).DefaultIfEmpty().Max()))
            .ToDateTimeUtc();
        if (last > import.Run.Job.CreatedAt.AddDays(1))
        {
            yield return $"It has readings up to {last:d MMM yyyy}, which is in the future. Check their dates, and the date order.";
        }

        if (
            import.Next.Channel == Channel.Import
            && meters.Count(meter => meter.HasIntervals && meter.Registers.All(register => register.Channel == Channel.Export))
                is > 0
                    and var exporting
        )
        {
            yield return $"It has only export for {Wording.Count(exporting, "meter")}. That is stored, and counts once the portfolio forecasts net load.";
        }
    }

    private static string Outcome(int meters, Revision revision, bool isPreview)
    {
        if (revision.ChangedFrom is null)
        {
            return "Nothing new: the portfolio already has all these readings, or later revisions of them.";
        }

        string add = isPreview ? "It will add" : "Added";
        string revise = isPreview ? "revise" : "revised";
        string revised = revision.Revised > 0 ? $", and {revise} {revision.Revised:N0}" : "";
        return $"{add} {Wording.Count(revision.Added, "reading")} of {Wording.Count(meters, "meter")}{revised}.";
    }
}
