using System.IO.Compression;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Tenants;

/// <summary>All of a tenant's data at one moment, as a zip file: what people read, as CSV, and every stored row and file as it is.</summary>
public sealed class TenantExport(Database database, JobSignal signal, TimeProvider clock)
{
    public const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        Converters = { new JsonStringEnumConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static readonly Download Withheld = new("withheld.txt", "text/plain", async (target, cancellation) =>
        await target.WriteAsync(Encoding.UTF8.GetBytes(ErasedFiles.WithheldMessage), cancellation)
    );

    public Download Open(Caller caller)
    {
        caller.TenantToManage();
        return new Download($"loadforecast-{clock.GetUtcNow():yyyy-MM-dd}.zip", Download.Zip, async (target, cancellation) =>
        {
            // Closing a zip entry writes synchronously, which a web response forbids and a pipe allows.
            var pipe = new Pipe();
            await Task.WhenAll(DrainAsync(pipe.Reader, target, cancellation), FillAsync(pipe.Writer, caller, cancellation));
        });
    }

    private static async Task DrainAsync(PipeReader reader, Stream target, CancellationToken cancellation)
    {
        try
        {
            await reader.CopyToAsync(target, cancellation);
        }
        finally
        {
            await reader.CompleteAsync();
        }
    }

    private async Task FillAsync(PipeWriter writer, Caller caller, CancellationToken cancellation)
    {
        try
        {
            // It is closed only once it is whole, so that half an export cannot pass for all of it.
            ZipArchive zip = await ZipArchive.CreateAsync(
                writer.AsStream(leaveOpen: true),
                ZipArchiveMode.Create,
                leaveOpen: true,
                null,
                cancellation
            );
            await database.ReadSnapshotAsync(
                async snapshot =>
                {
                    await foreach ((string name, var write) in PartsAsync(snapshot, caller, cancellation))
                    {
                        await using Stream entry = await zip.CreateEntry(name, CompressionLevel.Fastest).OpenAsync(cancellation);
                        await write(entry, cancellation);
                    }
                },
                cancellation
            );
            await zip.DisposeAsync();
        }
        finally
        {
            await writer.CompleteAsync();
        }
    }

    private async IAsyncEnumerable<(string Name, Func<Stream, CancellationToken, Task> Write)> PartsAsync(
        Database snapshot,
        Caller caller,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var data = new DataExports(snapshot);
        var forecasts = new ForecastDownloads(snapshot, new LiveForecasts(snapshot, signal, clock));
        await using PlatformDb db = snapshot.Open(caller.TenantToManage());
        Tenant tenant = await db.OwnTenantAsync(cancellation);
        yield return ("export.json", (target, token) => JsonSerializer.SerializeAsync(
                target,
                new
                {
                    FormatVersion,
                    tenant.Id,
                    tenant.Name,
                    ExportedAt = clock.GetUtcNow(),
                },
                Json,
                token
            ));
        List<User> users = await db.OwnUsers().OrderBy(user => user.NormalizedEmail).ToListAsync(cancellation);
        var people = new Table(
            "Users",
            ["email", "role", "disabled"],
            users.Select(user => new object?[] { user.Email, user.Role.InWords(), user.IsDisabled ? "true" : "false" })
        );
        yield return ("users.csv", (target, token) => TableCsv.WriteAsync(target, people, token));
        yield return ("audit.csv", new AuditLog(snapshot).Export(caller, new AuditQuery()).WriteAsync);

        HashSet<Guid> files = await db.FileChunks.Select(chunk => chunk.FileId).Distinct().ToHashSetAsync(cancellation);
        foreach (Portfolio portfolio in await db.Portfolios.ToListAsync(cancellation))
        {
            string folder = $"portfolios/{Download.Slug(portfolio.Name)}-{portfolio.Id}";
            yield return ($"{folder}/readings.csv", (await data.ReadingsAsync(caller, portfolio.Id, cancellation)).WriteAsync);
            foreach (Upload upload in await db.Uploads.Where(each => each.PortfolioId == portfolio.Id).ToListAsync(cancellation))
            {
                files.Remove(upload.Id);
                Download file = await snapshot.OriginalAsync(upload, cancellation) ?? Withheld;
                yield return ($"{folder}/uploads/{upload.Id}-{SafeName(file.FileName)}", file.WriteAsync);
            }

            foreach (
                Guid id in await db
                    .IssuedForecasts.Where(each => each.PortfolioId == portfolio.Id)
                    .Select(each => each.Id)
                    .ToListAsync(cancellation)
            )
            {
                Download forecast = await forecasts.OpenAsync(caller, id, ForecastDownloads.AllFile, cancellation);
                yield return ($"{folder}/forecasts/{id}-{forecast.FileName}", forecast.WriteAsync);
            }
        }

        foreach (Recording recording in await db.Recordings.ToListAsync(cancellation))
        {
            files.Remove(recording.Id);
            yield return ($"recordings/{recording.Id}-{SafeName(recording.FileName)}", (target, token) =>
                db.CopyFileAsync(recording.Id, target, token)
            );
            if (await db.ReportOfAsync(recording.Id, cancellation) is { } report)
            {
                yield return ($"recordings/{recording.Id}.events.csv", recording.EventsFile(report).WriteAsync);
            }
        }

        foreach (Guid id in files)
        {
            yield return ($"files/{id}", (target, token) => db.CopyFileAsync(id, target, token));
        }

        foreach (
            TenantTable table in TenantTable
                .AllOf(db)
                .Where(table =>
                    table.Name
                        is not (
                            nameof(db.FileChunks)
                            or nameof(db.JobNotes)
                            or nameof(db.SettledParts)
                            or nameof(db.ConnectionSecrets)
                        )
                )
        )
        {
            yield return ($"tables/{table.Name}.jsonl", (target, token) => WriteRowsAsync(table, target, token));
        }
    }

    private static string SafeName(string fileName) => string.Join('.', fileName.Split('.').Select(Download.Slug));

    private static async Task WriteRowsAsync(TenantTable table, Stream target, CancellationToken cancellation)
    {
        await foreach (Dictionary<string, object?> row in table.RowsAsync().WithCancellation(cancellation))
        {
            await target.WriteAsync((byte[])[.. JsonSerializer.SerializeToUtf8Bytes(row, Json), (byte)'\n'], cancellation);
        }
    }
}
