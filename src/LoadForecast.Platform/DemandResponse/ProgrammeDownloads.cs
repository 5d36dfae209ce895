using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

public sealed class ProgrammeDownloads(Database database, ProgrammeStore programmes, CandidateLookup queue)
{
    public const string CandidatesCsv = "candidates.csv";
    public const string CandidatesWorkbook = "candidates.xlsx";
    public const string CallList = "call-list.xlsx";

    /// <summary>The candidates that match a query, with their attributes and what was decided, measured and noted of each.</summary>
    public async Task<Download> CandidatesAsync(
        Caller caller,
        Guid programmeId,
        string file,
        QueueQuery query,
        CancellationToken cancellation
    )
    {
        ProgrammeView view = await programmes.GetAsync(caller, programmeId, cancellation);
        ProgrammeRules rules = view.Ranking?.Rules ?? throw new NotFoundException("ranking");
        await using PlatformDb db = database.Open(caller.TenantToRead());
        ILookup<string, string> notes = (
            await db
                .CandidateHistory.Where(entry => entry.ProgrammeId == programmeId && entry.IsNote)
                .OrderBy(entry => entry.At)
                .ToListAsync(cancellation)
        ).ToLookup(entry => entry.MeterId, entry => entry.Text);

        // The latest attributes, since a new telephone number should not wait for a new ranking.
        int latest = (await db.LatestVersionAsync(view.Portfolio.Id, cancellation))!.Number;
        var tables = new CandidateTables(
            await queue.ListAllAsync(caller, programmeId, query, cancellation),
            rules,
            await VersionedData.AttributesAsync(db, view.Portfolio.Id, latest, cancellation),
            notes
        );
        string name = $"{Download.Slug(view.Programme.Name)}-{file}";
        return file switch
        {
            CandidatesCsv => new(name, Download.Csv, (target, token) => TableCsv.WriteAsync(target, tables.Figures(), token)),
            CandidatesWorkbook => new(name, Download.Xlsx, (target, token) =>
                Workbook.WriteAsync(target, [tables.Figures()], token)
            ),
            CallList => new(name, Download.Xlsx, (target, token) =>
                Workbook.WriteAsync(target, [tables.CallList(), tables.Figures()], token)
            ),
            _ => throw new NotFoundException("file"),
        };
    }
}
