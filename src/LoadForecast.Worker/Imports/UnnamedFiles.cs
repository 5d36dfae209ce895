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
    /// <param name="files">How many files of readings it has.</param>
    public static async Task CheckAsync(Import import, IReadOnlyList<MeterReadings> meters, VersionReadings stored, int files)
    {
        if (meters is [{ Id: MeterFiles.DefaultId }])
        {
            MeterQuestion.AskAmong(await import.KnownMetersAsync(), import.Report);
        }

        if (import.Next.Grid is { } grid && meters.FirstOrDefault(meter => meter.Id == MeterFiles.DefaultId) is { } sent)
        {
            MeterQuestion.AskIfRivals(
                await stored.MeterAsync(import.Db, sent.Id, grid, import.Run.Cancellation)
                    ?? new MeterReadings(sent.Id, grid, []),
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
