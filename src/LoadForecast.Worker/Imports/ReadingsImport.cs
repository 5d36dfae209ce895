using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Imports;

internal static class ReadingsImport
{
    private const double ShareOfReading = 0.6;

    // A file of fewer of the portfolio's meters is a correction or a straggler, and does not say how far the readings have come.
    private const double LeastShareOfMeters = 0.25;

    public static async Task<ImportResult> RunAsync(Import import)
    {
        UploadView[] imported =
        [
            .. (await import.Db.UploadsOfAsync(import.Next.PortfolioId, UploadKind.Readings, import.Run.Cancellation)).Where(
                view => view.State == UploadState.Imported
            ),
        ];
        var files = new MeterFiles(AssumedGrid(import, imported), FollowsReads(import, imported));
        IReadOnlyList<MeterReadings> meters = import.Remainder?.Meters
            ?? await import.Run.ComputeAsync(work =>
            {
                files.Add(import.File, import.Report, work.Part(0, ShareOfReading));
                return files.Meters();
            });

        meters = await import.WithoutErasedAsync(meters, meter => meter.Id);

        // All that can be refused is refused before any block is staged. On throws for a meter that does not fit the grid.
        TimeGrid own = CommonGrid.Of(meters),
            grid = import.Next.Grid ?? own;
        meters.FirstOrDefault(meter => meter.HasIntervals && !meter.Grid.Fills(grid))?.On(grid);
        IReadOnlyList<string> known = await import.KnownMetersAsync();
        if (!import.Upload.IsReplayed)
        {
            StrayReadings.Refuse(
                import.Report.Name,
                meters,
                import.Next is { FirstDay: { } first, LastDay: { } last } ? (first, last) : null
            );
            if (files.HasUnnamedMeter)
            {
                await UnnamedFiles.CheckAsync(import, meters, known, imported.Length);
            }
        }

        await import.Db.RequireRoomForMetersAsync(
            meters.Where(meter => meter.Extent() is not null).Select(meter => meter.Id).Except(known).Count(),
            import.Run.Cancellation
        );
        var revision = new ReadingsRevision(import.Db, import.Next, grid, import.Zone);
        await revision.RunAsync(meters, [.. known], stage: !import.IsPreview, import.Run);
        var effect = new ReadingsEffect(
            own.Minutes,
            meters.Aggregate(default(Energy), (sum, meter) => sum.Plus(Energy.Of(meter))).Rounded(),
            revision.Change.Rounded(),
            revision.Revised,
            files.HasUnnamedMeter,
            meters.Any(meter => meter.Cumulative.Count > 0)
        );
        if (await StalePreview.HidesAsync(import, effect, imported))
        {
            await revision.UnstageAsync(import.Run, import.Run.Job.Attempt);
            throw new InputException(
                $"{import.Report.Name} would now replace {Wording.Count(effect.Revised, "reading")}, which is not what its last preview or import showed. Read it again, and check its preview first."
            );
        }

        import.Next.UploadedUntil = revision.Added > 0 ? EndOfMost(meters, import.Next.Meters) : null;
        import.Warnings.AddRange(Warnings(meters, grid, import).OfType<string>());
        return new ImportResult(
            Outcome(meters.Count, revision, import.IsPreview),
            PreviewSample.Of(meters, grid, import.Zone),
            revision.ChangesAnything
        )
        {
            Effect = effect,
        };
    }

    // For a file too short to show its interval. Where the portfolio's files differ in theirs, it must be asked for.
    private static TimeGrid? AssumedGrid(Import import, UploadView[] imported) =>
        import.Upload is { IsReplayed: true, IntervalMinutes: { } minutes } ? new TimeGrid(minutes)
        : import.Upload.IsReplayed || !imported.Any(view => view.Upload.IntervalMinutes < import.Next.IntervalMinutes)
            ? import.Next.Grid
        : null;

    // The last file of its layout tells. One that is put back after an undo must be read as it was before.
    private static bool FollowsReads(Import import, UploadView[] imported) =>
        (
            import.Upload.IsReplayed
                ? import.Upload
                : imported.Select(view => view.Upload).LastOrDefault(earlier => earlier.Layout == import.Layout)
        )
            is { HasRegisterReads: true };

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

    private static string Outcome(int meters, ReadingsRevision revision, bool isPreview)
    {
        string revised = revision.Revised > 0 ? $", and {(isPreview ? "revise" : "revised")} {revision.Revised:N0}" : "";
        return !revision.ChangesAnything
            ? "Nothing new: the portfolio already has all these readings, or later revisions of them."
            : $"{(isPreview ? "It will add" : "Added")} {Wording.Count(revision.Added, "reading")} of {Wording.Count(meters, "meter")}{revised}.";
    }
}
