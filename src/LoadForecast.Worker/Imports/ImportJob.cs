using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Jobs;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>
/// Reads an upload and makes it the portfolio's next data version. Until that version's row is saved, nothing shows.
/// A preview does all the same work but for the saving, so it cannot differ from the import.
/// </summary>
internal sealed class ImportJob(Database database)
{
    private const int StreamsShown = 50;

    public async Task<JobResult> RunAsync(JobRun run)
    {
        await using PlatformDb db = database.Open(run.Job.TenantId);
        Upload upload = await db.GetAsync<Upload>(run.Job.SubjectId, run.Cancellation);
        Portfolio portfolio = await db.GetAsync<Portfolio>(upload.PortfolioId, run.Cancellation);
        var next = DataVersion.After(await db.LatestVersionAsync(portfolio.Id, run.Cancellation), portfolio.Id);
        int metersBefore = next.Meters;
        (next.UploadId, next.JobId, next.Attempt) = (upload.Id, run.Job.Id, run.Job.Attempt);
        await using FileStream file = TemporaryFile.Create();
        await db.CopyFileAsync(upload.Id, file, run.Cancellation);
        Recognition seen = await run.ComputeAsync(_ => Recognition.Of(file, upload.FileName));
        (UploadKind kind, ReadingOptions options, bool isRemembered) = await HowToReadAsync(db, upload, seen, run);
        ReadingOptions inZone = options with { TimeZone = options.TimeZone ?? portfolio.TimeZone };

        // Recorded weather and its forecast may have one layout, so only the times tell them apart.
        if (run.Job.Kind == JobKind.Preview && upload.Options is null && kind is UploadKind.Weather or UploadKind.WeatherForecast)
        {
            Instant sentAt = Instant.FromDateTimeUtc(upload.CreatedAt);
            bool isForecast = await run.ComputeAsync(_ =>
                WeatherImport.IsForecast(file, new FileReport(upload.FileName, inZone), sentAt)
            );
            kind = isForecast ? UploadKind.WeatherForecast : UploadKind.Weather;
        }

        var import = new Import(
            db,
            run,
            file,
            new FileReport(upload.FileName, inZone),
            next,
            TimeZones.Named(portfolio.TimeZone),
            upload,
            seen.Layout
        )
        {
            Remainder = await db.RemainderOfAsync(upload, run.Cancellation),
        };
        (ImportResult? result, string? problem) = (null, null);
        try
        {
            result =
                kind == UploadKind.Readings ? await ReadingsImport.RunAsync(import) : await ContextImport.RunAsync(import, kind);
        }
        catch (InputException fault) when (import.IsPreview)
        {
            problem = fault.Message;
        }
        catch (InputException fault) when (import.Report.Questions is [_, ..] questions)
        {
            IEnumerable<string> names = questions.Select(question => $"'{NamedOptions.All[question.Setting!.Value].Name}'");
            string remedy = await db.PreviewJobAsync(upload.Id, run.Cancellation) is null ? "Send it again" : "Read it again";
            throw new InputException($"{fault.Message} {remedy} with the option {string.Join(" and ", names)}.", fault);
        }

        PreviewReport report = ReportOn(import, seen, result, isRemembered);
        return async results =>
        {
            Upload row = await results.GetAsync<Upload>(upload.Id, CancellationToken.None);
            if (import.IsPreview && await UnnamedFiles.QuestionAsync(results, upload, report) is { } question)
            {
                (result, problem) = (null, $"{import.Report.Name}: {question}");
                report = report with { Notes = [question, .. report.Notes], Effect = null };
            }

            (row.Kind, row.Outcome, row.Problem) = (kind, result?.Outcome, problem);
            (row.IntervalMinutes, row.HasRegisterReads) = (report.Effect?.Minutes, report.Effect is { HasRegisterReads: true });
            row.Layout = import.Remainder is null ? seen.Layout : row.Layout;
            row.SetEnergy(report.Effect?.InFile, report.Effect?.Change);
            row.Warning = report.Notes.Where(note => note.Kind == NoteKind.Warning).ToArray() is [_, ..] warnings
                ? string.Join(" ", warnings)
                : null;
            row.SetOptions(options);
            await results.UploadPreviews.Where(preview => preview.UploadId == upload.Id).ExecuteDeleteAsync();
            results.UploadPreviews.Add(new UploadPreview { UploadId = upload.Id, Data = report.Save() });
            if (!import.IsPreview && result is { ChangesAnything: true })
            {
                // Another portfolio's import may have taken the room meanwhile.
                await results.RequireRoomForMetersAsync(next.Meters - metersBefore, CancellationToken.None);
                results.AddVersion(next);
                if (result.Block is { } block)
                {
                    results.ContextBlocks.Add(
                        new ContextBlock
                        {
                            VersionId = next.Id,
                            Kind = kind,
                            Data = block,
                        }
                    );
                }
            }
        };
    }

    // What the user has said comes first, then what was confirmed for the same layout, then what the file looks like.
    private static async Task<(UploadKind, ReadingOptions, bool IsRemembered)> HowToReadAsync(
        PlatformDb db,
        Upload upload,
        Recognition seen,
        JobRun run
    )
    {
        if (upload.ReadOptions() is { } given)
        {
            return (upload.Kind, given, false);
        }

        RememberedMapping? mapping = await db.Mappings.SingleOrDefaultAsync(
            known => known.PortfolioId == upload.PortfolioId && known.Layout == seen.Layout,
            run.Cancellation
        );
        UploadKind kind =
            run.Job.Kind == JobKind.Import ? upload.Kind : mapping?.Kind ?? Enum.Parse<UploadKind>($"{seen.Content}");
        return mapping?.Kind == kind && RememberedMapping.IsWorthIt(mapping.ReadOptions())
            ? (kind, mapping.ReadOptions(), true)
            : (kind, new ReadingOptions(), false);
    }

    private static PreviewReport ReportOn(Import import, Recognition seen, ImportResult? result, bool isRemembered) =>
        new(
            import.Report.Format,
            seen.Layout,
            import.Report.Columns,
            import.Report.Registers.Take(StreamsShown).ToDictionary(),
            [
                .. isRemembered
                    ?
                    [
                        new Note(
                            NoteKind.Assumption,
                            "It was read with the corrections that were confirmed for an earlier file of this layout."
                        ),
                    ]
                    : Array.Empty<Note>(),
                .. import.Warnings.Select(warning => new Note(NoteKind.Warning, warning)),
                .. import.Report.Notes,
            ],
            [.. import.Report.Streams.Take(StreamsShown)],
            import.Report.Streams.Count,
            result?.Sample
        )
        {
            RawRows = result is null ? seen.FirstRows : [],
            IsRemembered = isRemembered,
            Effect = result?.Effect,
        };
}
