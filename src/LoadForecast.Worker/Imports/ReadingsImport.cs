using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Quotas;
using NodaTime;

namespace LoadForecast.Worker.Imports;

internal static class ReadingsImport
{
    private const double ShareOfReading = 0.6;

    // A file of fewer of the portfolio's meters is a correction or a straggler, and does not say how far the readings have come.
    private const double LeastShareOfMeters = 0.25;

    public static async Task<ImportResult> RunAsync(Import import)
    {
        IReadOnlyList<MeterReadings> meters = import.Remainder?.Meters
            ?? await import.Run.ComputeAsync(work =>
            {
                var files = new MeterFiles(import.Next.Grid);
                files.Add(import.File, import.Report, work.Part(0, ShareOfReading));
                return files.Meters();
            });

        meters = await import.WithoutErasedAsync(meters, meter => meter.Id);

        // All that can be refused is refused before any block is staged. On throws for a meter that does not fit the grid.
        TimeGrid grid = import.Next.Grid ?? CommonGrid.Of(meters.Select(meter => meter.Grid));
        meters.FirstOrDefault(meter => !meter.Grid.Fills(grid))?.On(grid);
        StrayReadings.Refuse(
            import.Report.Name,
            meters,
            import.Next is { FirstDay: { } first, LastDay: { } last } ? (first, last) : null
        );
        IReadOnlyList<string> known = await import.KnownMetersAsync();
        await import.Db.RequireRoomForMetersAsync(
            meters
                .Where(meter => meter.Registers.Any(register => !register.Kwh.IsEmpty))
                .Select(meter => meter.Id)
                .Except(known)
                .Count(),
            import.Run.Cancellation
        );
        var revision = new ReadingsRevision(import.Db, import.Next, grid, import.Zone);
        await revision.RunAsync(meters, [.. known], stage: !import.IsPreview, import.Run);
        import.Next.UploadedUntil = revision.Added > 0 ? EndOfMost(meters, import.Next.Meters) : null;
        import.Warnings.AddRange(Warnings(meters, grid, revision, import).OfType<string>());
        return new ImportResult(
            Outcome(meters.Count, revision, import.IsPreview),
            PreviewSample.Of(meters, grid, import.Zone),
            revision.ChangesAnything
        );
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

    private static IEnumerable<string?> Warnings(
        IReadOnlyList<MeterReadings> meters,
        TimeGrid grid,
        ReadingsRevision revision,
        Import import
    )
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
            && meters.Count(meter => meter.Registers.All(register => register.Channel == Channel.Export)) is > 0 and var exporting
        )
        {
            yield return $"It has only export for {Wording.Count(exporting, "meter")}. That is stored, and counts once the portfolio forecasts net load.";
        }

        if (revision.Revised > 0 && import.Report.Options.MeterId is null && meters is [{ Id: MeterFiles.DefaultId }])
        {
            yield return "It names no meter, and replaces readings from an earlier file that named none. If it is another meter's, give it an id.";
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
