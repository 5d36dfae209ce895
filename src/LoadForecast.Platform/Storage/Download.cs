using LoadForecast.Formats.Reports;

namespace LoadForecast.Platform.Storage;

/// <summary>A file that has been allowed, and is made as it is written.</summary>
public sealed record Download(string FileName, string ContentType, Func<Stream, CancellationToken, Task> WriteAsync)
{
    public const string Csv = "text/csv; charset=utf-8";
    public const string Zip = "application/zip";
    public const string Xlsx = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    /// <summary>What it is made of, if it is made of tables.</summary>
    internal IReadOnlyList<Table> Tables { get; private init; } = [];

    /// <summary>A workbook if the name says so, and else the first table as CSV.</summary>
    internal static Download Of(string fileName, params Table[] tables) =>
        fileName.EndsWith(".xlsx", StringComparison.Ordinal)
            ? new(fileName, Xlsx, (target, cancellation) => Workbook.WriteAsync(target, tables, cancellation)) { Tables = tables }
            : new(fileName, Csv, (target, cancellation) => TableCsv.WriteAsync(target, tables[0], cancellation))
            {
                Tables = tables,
            };

    internal static Download OfStored(Database database, Guid tenantId, Guid fileId, string fileName) =>
        new(fileName, "application/octet-stream", async (target, cancellation) =>
        {
            await using PlatformDb db = database.Open(tenantId);
            await db.CopyFileAsync(fileId, target, cancellation);
        });

    // The name goes into a header and onto a disk, so only letters and digits stay.
    internal static string Slug(string name) =>
        string.Join(
            '-',
            string.Concat(name.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' '))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .DefaultIfEmpty("untitled")
        );
}
