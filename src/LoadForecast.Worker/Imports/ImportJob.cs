using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Jobs;

namespace LoadForecast.Worker.Imports;

/// <summary>Reads an upload and makes it the portfolio's next data version. Until that version's row is saved, nothing shows.</summary>
internal sealed class ImportJob(Database database)
{
    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        Upload upload = await db.GetAsync<Upload>(run.Job.SubjectId, run.Cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(upload.PortfolioId, run.Cancellation);
        DataVersion? latest = await db.LatestVersionAsync(upload.PortfolioId, run.Cancellation);
        DataVersion next = DataVersion.After(latest, upload.PortfolioId);
        (next.UploadId, next.JobId, next.Attempt) = (upload.Id, run.Job.Id, run.Job.Attempt);
        await using FileStream file = TemporaryFile();
        await db.CopyFileAsync(upload.Id, file, run.Cancellation);
        file.Position = 0;
        if (upload.Kind != UploadKind.Readings)
        {
            (byte[] data, string added) = await run.ComputeAsync(_ => ReadContext(upload, file));
            return Commit(
                upload.Id,
                added,
                upload.Kind == UploadKind.Weather ? await WeatherWarningAsync(db, portfolio, next, data, run.Cancellation) : null,
                next,
                new ContextBlock
                {
                    UploadId = upload.Id,
                    Kind = upload.Kind,
                    Data = data,
                }
            );
        }

        MeterReadings readings = await run.ComputeAsync(_ => ReadingsCsv.Read(file, upload.FileName, latest?.Grid));
        var revision = new ReadingsRevision(db, next, readings.Grid, TimeZones.Named(portfolio.TimeZone));
        StrayReadings.Refuse(
            upload.FileName,
            readings.Grid,
            [.. readings.Meters.Select(meter => meter.Load), Covered(next, portfolio)]
        );
        await revision.RunAsync(
            [
                .. readings.Meters.Select(meter => new Core.Metering.MeterReadings(
                    meter.Id,
                    readings.Grid,
                    [new(Core.Metering.Channel.Import, "", meter.Load, [])]
                )),
            ],
            stage: true,
            run
        );
        string? warning = readings.Warnings.Count > 0 ? string.Join(" ", readings.Warnings) : null;
        if (!revision.ChangesAnything)
        {
            return Commit(upload.Id, "Nothing new: the portfolio already has all these readings.", warning);
        }

        string revised = revision.Revised > 0 ? $", and revised {revision.Revised:N0}" : "";
        return Commit(
            upload.Id,
            $"Added {Wording.Count(revision.Added, "reading")} of {Wording.Count(readings.Meters.Count, "meter")}{revised}.",
            warning,
            next
        );
    }

    private static JobResult Commit(Guid uploadId, string outcome, string? warning, params TenantOwned[] rows) =>
        async db =>
        {
            Upload upload = await db.GetAsync<Upload>(uploadId, CancellationToken.None);
            (upload.Outcome, upload.Warning) = (outcome, warning);
            db.AddRange(rows.Where(row => row is not DataVersion));
            rows.OfType<DataVersion>().ToList().ForEach(db.AddVersion);
        };

    /// <summary>The gaps that all the weather so far leaves in the readings' time, or in its own while there are no readings.</summary>
    private static async Task<string?> WeatherWarningAsync(
        PlatformDb db,
        Portfolio portfolio,
        DataVersion next,
        byte[] added,
        CancellationToken cancellation
    )
    {
        TimeGrid grid = next.Grid ?? new TimeGrid(60);
        Series celsius = (
            await db.ReadWeatherWithAsync(portfolio.Id, next.Number - 1, ContextCodec.Weather(added), grid, cancellation)
        ).TemperatureC;
        Series span = next.Grid is null ? celsius : Covered(next, portfolio);
        return WeatherGaps.Warning(celsius, grid, TimeZones.Named(portfolio.TimeZone), span.First, span.End);
    }

    private static Series Covered(DataVersion version, Portfolio portfolio)
    {
        if (version is not { Grid: { } grid, FirstDay: { } first, LastDay: { } last })
        {
            return default;
        }

        int Step(DateOnly day) =>
            grid.StepFrom(TimeZones.Named(portfolio.TimeZone).AtStartOfDay(NodaTime.LocalDate.FromDateOnly(day)).ToInstant());
        return new Series(Step(first), new float[Step(last.AddDays(1)) - Step(first)]);
    }

    private static (byte[] Data, string Outcome) ReadContext(Upload upload, Stream file)
    {
        (byte[], string) Added<T>(T content, Func<T, byte[]> encode, Func<T, string> describe) =>
            (encode(content), $"Added {describe(content)}.");

        return upload.Kind switch
        {
            UploadKind.Weather => Added(WeatherCsv.Read(file, upload.FileName), ContextCodec.Encode, all =>
                Wording.Count(all.Count, "weather record")
            ),
            UploadKind.Holidays => Added(HolidaysCsv.Read(file, upload.FileName), ContextCodec.Encode, all =>
                Wording.Count(all.Count, "holiday")
            ),
            _ => Added(AttributesCsv.Read(file, upload.FileName), ContextCodec.Encode, all =>
                $"the attributes of {Wording.Count(all.Count, "meter")}"
            ),
        };
    }

    // Readers need to seek, and an upload may be too large to hold in memory beside its readings.
    private static FileStream TemporaryFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
}
