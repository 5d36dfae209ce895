using System.Globalization;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Readings;

/// <summary>A file that has been found to be the caller's, and is written only when it is asked for.</summary>
public sealed record Export(string Name, Func<Stream, Task> WriteAsync);

/// <summary>A portfolio's data as files. Each is streamed, whatever its size.</summary>
public sealed class DataExports(Database database)
{
    public async Task<Export> OriginalAsync(Caller caller, Guid uploadId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return new Export((await db.GetAsync<Upload>(uploadId, cancellation)).FileName, async target =>
        {
            await using PlatformDb files = database.Open(caller.TenantToRead());
            await files.CopyFileAsync(uploadId, target, cancellation);
        });
    }

    /// <summary>The readings as they were sent, in the portfolio's channel.</summary>
    public Task<Export> ReadingsAsync(Caller caller, Guid portfolioId, CancellationToken cancellation) =>
        PerMeterAsync(
            caller,
            portfolioId,
            ("readings", ReadingsCsv.Header),
            (text, grid, meter) => ReadingsCsv.WriteRows(text, grid, meter.Meter),
            cancellation
        );

    public Task<Export> QualityAsync(Caller caller, Guid portfolioId, CancellationToken cancellation) =>
        PerMeterAsync(
            caller,
            portfolioId,
            ("quality", QualityCsv.Header),
            (text, grid, meter) => text.Write(QualityCsv.Row(meter.Meter, grid, meter.Quality)),
            cancellation
        );

    private async Task<Export> PerMeterAsync(
        Caller caller,
        Guid portfolioId,
        (string Name, string Header) file,
        Action<TextWriter, TimeGrid, StoredMeter> write,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Portfolio portfolio = await db.GetAsync<Portfolio>(portfolioId, cancellation);
        DataVersion? version = await db.LatestVersionAsync(portfolioId, cancellation);
        return new Export($"{portfolio.Name} {file.Name}.csv", async target =>
        {
            await using var csv = new StreamWriter(target, bufferSize: 1 << 16, leaveOpen: true);
            await csv.WriteAsync(file.Header);
            if (version?.Grid is not { } grid)
            {
                return;
            }

            // A response takes only asynchronous writes, so each meter's rows are gathered first.
            await using PlatformDb blocks = database.Open(caller.TenantToRead());
            await using var rows = new StringWriter(CultureInfo.InvariantCulture);
            await foreach (StoredMeter meter in blocks.ReadMetersAsync(portfolioId, version.Number, cancellation))
            {
                write(rows, grid, meter);
                await csv.WriteAsync(rows.GetStringBuilder(), cancellation);
                rows.GetStringBuilder().Clear();
            }
        });
    }
}
