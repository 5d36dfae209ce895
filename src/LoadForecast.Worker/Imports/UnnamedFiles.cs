using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Worker.Imports;

/// <summary>Keeps files that name no meter from replacing one another's readings unasked.</summary>
internal static class UnnamedFiles
{
    /// <param name="known">The ids of the portfolio's meters.</param>
    /// <param name="files">How many files of readings it has.</param>
    public static async Task CheckAsync(
        Import import,
        IReadOnlyList<MeterReadings> meters,
        IReadOnlyList<string> known,
        int files
    )
    {
        if (meters is [{ Id: MeterFiles.DefaultId }])
        {
            MeterQuestion.AskAmong(known, import.Report);
        }

        if (import.Next.Grid is { } grid && meters.FirstOrDefault(meter => meter.Id == MeterFiles.DefaultId) is { } sent)
        {
            List<ReadingBlock> blocks = await import.Db.ReadBlocksAsync(
                import.Next.PortfolioId,
                import.Next.Number - 1,
                [sent.Id],
                (0, int.MaxValue),
                import.Run.Cancellation
            );
            MeterQuestion.AskIfRivals(
                new MeterReadings(sent.Id, grid, BlockQueries.Registers(blocks)),
                sent,
                files,
                import.Report
            );
        }
    }

    /// <summary>Files that are dropped together are previewed before any is imported, so each is compared with those that wait.</summary>
    public static async Task<Note?> QuestionAsync(PlatformDb db, Upload upload, PreviewReport report)
    {
        static (DateTime?, DateTime?) Period(PreviewReport of) =>
            (of.Streams.Min(stream => stream.FirstStart), of.Streams.Max(stream => stream.LastStart));

        if (report.Effect is not { IsUnnamed: true } own || Period(report) is (null, _))
        {
            return null;
        }

        foreach (UploadView other in await db.UploadsOfAsync(upload.PortfolioId, UploadKind.Readings, CancellationToken.None))
        {
            if (
                other.Upload.Id != upload.Id
                && other.State is UploadState.Ready or UploadState.Importing
                && await db.ReportAsync(other.Upload.Id, CancellationToken.None) is { Effect: { IsUnnamed: true } theirs } read
                && Period(read) == Period(report)
                && theirs.InFile != own.InFile
            )
            {
                return MeterQuestion.Beside(other.Upload.FileName);
            }
        }

        return null;
    }
}
