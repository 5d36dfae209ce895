using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quotas;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Jobs;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>
/// Reads an upload and makes it the portfolio's next data version. Until that version's row is saved, nothing shows.
/// A preview does all the same work but for the saving, so it cannot differ from the import.
/// </summary>
internal sealed class ImportJob : IPartitionedJob
{
    private const int StreamsShown = 50;

    // Reading the file takes most of the time, so it counts as a pass.
    private const int Revising = 2;

    public int Passes => Revising;

    public async Task<Turn> LeadAsync(PassRun run)
    {
        Upload upload = await run.Db.GetAsync<Upload>(run.Job.SubjectId, run.Cancellation);
        if (run.Pass == 0)
        {
            return await ReadAsync(run, upload);
        }

        SentFile file = await run.GetAsync<SentFile>();
        ReadFile read = await run.GetAsync<ReadFile>();
        DataVersion next = Next(
            run,
            upload,
            file.Version > 1 ? await run.Db.VersionAsync(upload.PortfolioId, file.Version - 1, run.Cancellation) : null
        );
        return End(
            run,
            read,
            next,
            await ReadingsImport.AddUpAsync(run, file, upload, read.Name, next),
            problem: null,
            file.NewMeters
        );
    }

    public async Task PartAsync(PassRun run, int part) =>
        await ReadingsImport.ReviseAsync(run, await run.GetAsync<SentFile>(), part);

    private static DataVersion Next(PassRun run, Upload upload, DataVersion? latest)
    {
        var next = DataVersion.After(latest, upload.PortfolioId);
        next.UploadId = upload.Id;
        next.JobId = run.Job.Id;
        next.Attempt = run.Job.Attempt;
        return next;
    }

    private static async Task<Turn> ReadAsync(PassRun pass, Upload upload)
    {
        PlatformDb db = pass.Db;
        JobRun run = pass.Attempt;
        run.Narrow(0, 1.0 / Revising);
        Portfolio portfolio = await db.GetAsync<Portfolio>(upload.PortfolioId, run.Cancellation);
        DataVersion next = Next(pass, upload, await db.LatestVersionAsync(portfolio.Id, run.Cancellation));
        if (run.Job is { Kind: JobKind.Import, Attempt: > 1 })
        {
            await ReadingsRevision.UnstageAsync(pass, portfolio.Id);
        }

        await using StoredFileStream file = await StoredFileStream.OpenAsync(db, upload.Id, run.Cancellation);
        Recognition seen = await run.ComputeAsync(_ => Recognition.Of(file, upload.FileName));
        (UploadKind kind, ReadingOptions options, bool isRemembered) = await HowToReadAsync(db, upload, seen, run);
        ReadingOptions inZone = options with { TimeZone = options.TimeZone ?? portfolio.TimeZone };

        // Recorded weather and its forecast may have one layout, so only the times tell them apart.
        if (upload is { IsKindOpen: true, Options: null } && kind is UploadKind.Weather or UploadKind.WeatherForecast)
        {
            Instant sentAt = Instant.FromDateTimeUtc(upload.CreatedAt);
            bool isForecast = await run.ComputeAsync(_ => Recognition.IsForecast(file, upload.FileName, inZone, sentAt));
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
        TableTop top = import is { IsPreview: true, Remainder: null }
            ? await run.ComputeAsync(_ => TableTop.Of(file, upload.FileName, options))
            : TableTop.None;
        ReadFile Read(Sample? sample) =>
            new(
                kind,
                options,
                import.Report.Name,
                import.Remainder is null ? seen.Layout : upload.Layout,
                (ReportOn(import, seen, sample, isRemembered) with { Top = top }).Save()
            );
        try
        {
            if (kind != UploadKind.Readings)
            {
                ImportResult result = await (
                    kind is UploadKind.Prices or UploadKind.ExternalForecast
                        ? MarketImport.RunAsync(import, kind)
                        : ContextImport.RunAsync(import, kind)
                );
                return End(pass, Read(result.Sample), next, result, problem: null);
            }

            (SentFile sent, Sample sample) = await ReadingsImport.ReadAsync(import, pass);
            pass.Put(sent);
            pass.Put(Read(sample));
            return Turn.Each(Revising, sent.Partitions);
        }
        catch (InputException fault) when (import.IsPreview)
        {
            return End(pass, Read(sample: null), next, result: null, fault.Message);
        }
        catch (InputException fault) when (import.Report.Questions is [_, ..] questions)
        {
            IEnumerable<string> names = questions.Select(question => $"'{NamedOptions.All[question.Setting!.Value].Name}'");
            string remedy = await db.PreviewJobAsync(upload.Id, run.Cancellation) is null ? "Send it again" : "Read it again";
            throw new InputException($"{fault.Message} {remedy} with the option {string.Join(" and ", names)}.", fault);
        }
    }

    private static Turn.Done End(
        PassRun run,
        ReadFile read,
        DataVersion next,
        ImportResult? result,
        string? problem,
        int newMeters = 0
    )
    {
        bool isPreview = run.Job.Kind == JobKind.Preview;
        PreviewReport report = PreviewReport.Load(read.Report) with { Effect = result?.Effect };
        return new Turn.Done(async results =>
        {
            Upload row = await results.GetAsync<Upload>(run.Job.SubjectId, CancellationToken.None);
            if (isPreview && await UnnamedFiles.QuestionAsync(results, row, report) is { } question)
            {
                result = null;
                problem = $"{read.Name}: {question}";
                report = report with { Notes = [question, .. report.Notes], Effect = null };
            }

            (row.Kind, row.Outcome, row.Problem) = (read.Kind, result?.Outcome, problem);
            (row.IntervalMinutes, row.HasRegisterReads) = (report.Effect?.Minutes, report.Effect is { HasRegisterReads: true });
            row.Layout = read.Layout;
            row.SetEnergy(report.Effect?.InFile, report.Effect?.Change);
            row.Warning = report.Notes.Where(note => note.Kind == NoteKind.Warning).ToArray() is [_, ..] warnings
                ? string.Join(" ", warnings)
                : null;
            row.SetOptions(read.Options);
            await results.UploadPreviews.Where(preview => preview.UploadId == row.Id).ExecuteDeleteAsync();
            results.UploadPreviews.Add(new UploadPreview { UploadId = row.Id, Data = report.Save() });
            row.Rival = result?.Market?.Rival ?? row.Rival;
            if (!isPreview && result?.Market is { } market)
            {
                await results.AddMarketBlockAsync(market);
            }

            if (!isPreview && result is { ChangesAnything: true })
            {
                // Another portfolio's import may have taken the room meanwhile.
                await results.RequireRoomForMetersAsync(newMeters, CancellationToken.None);
                results.AddVersion(next);
                if (result.Block is { } block)
                {
                    results.ContextBlocks.Add(
                        new ContextBlock
                        {
                            VersionId = next.Id,
                            Kind = read.Kind,
                            Data = block,
                        }
                    );
                }
            }
        });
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
        UploadKind kind = upload.IsKindOpen ? mapping?.Kind ?? Enum.Parse<UploadKind>($"{seen.Content}") : upload.Kind;
        return mapping?.Kind == kind && RememberedMapping.IsWorthIt(mapping.ReadOptions())
            ? (kind, mapping.ReadOptions(), true)
            : (kind, new ReadingOptions(), false);
    }

    private static PreviewReport ReportOn(Import import, Recognition seen, Sample? sample, bool isRemembered) =>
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
            sample
        )
        {
            IsRemembered = isRemembered,
        };

    /// <summary>How the file was read.</summary>
    /// <param name="Report">Its <see cref="PreviewReport"/>, still without the effect.</param>
    private sealed record ReadFile(UploadKind Kind, ReadingOptions Options, string Name, string? Layout, byte[] Report);
}
