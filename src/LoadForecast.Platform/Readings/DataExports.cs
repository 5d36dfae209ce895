using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Readings;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Platform.Readings;

/// <summary>A portfolio's data as files. Each is streamed, whatever its size.</summary>
public sealed class DataExports(Database database)
{
    public async Task<Download> OriginalAsync(Caller caller, Guid uploadId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await database.OriginalAsync(await db.GetAsync<Upload>(uploadId, cancellation), cancellation)
            ?? throw new InputException(ErasedFiles.WithheldMessage);
    }

    /// <summary>The readings as they were sent, in the portfolio's channel.</summary>
    public Task<Download> ReadingsAsync(Caller caller, Guid portfolioId, CancellationToken cancellation) =>
        PerMeterAsync(
            caller,
            portfolioId,
            ("readings", ReadingsCsv.Header),
            (text, grid, meter) => ReadingsCsv.WriteRows(text, grid, meter.Meter),
            cancellation
        );

    public Task<Download> QualityAsync(Caller caller, Guid portfolioId, CancellationToken cancellation) =>
        PerMeterAsync(
            caller,
            portfolioId,
            ("quality", QualityCsv.Header),
            (text, grid, meter) => text.Write(QualityCsv.Row(meter.Meter, grid, meter.Quality)),
            cancellation
        );

    private async Task<Download> PerMeterAsync(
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
        return new Download($"{portfolio.Name} {file.Name}.csv", Download.Csv, async (target, token) =>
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
            await foreach (StoredMeter meter in blocks.ReadMetersAsync(portfolioId, version.Number, token))
            {
                write(rows, grid, meter);
                await csv.WriteAsync(rows.GetStringBuilder(), token);
                rows.GetStringBuilder().Clear();
            }
        });
    }
}
