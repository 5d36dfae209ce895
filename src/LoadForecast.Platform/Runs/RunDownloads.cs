using LoadForecast.Evaluation.Analysis;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Runs;

public sealed class RunDownloads(Database database, RunReports reports)
{
    public const string WorkbookFile = "report.xlsx";
    public const string ForecastsFile = "forecasts.csv";
    public const string TotalForecastsFile = "total-forecasts.csv";
    public const string MeterForecastsFile = "meter-forecasts.csv";
    public const string WorthFile = "worth.csv";

    private static readonly (string File, string Content, Func<ReportTables, Table> Make)[] Sheets =
    [
        ("leaderboard.csv", "Every score of every model", tables => tables.Leaderboard()),
        ("totals.csv", "Scores of the portfolio's total and its segments", tables => tables.Totals()),
        ("leads.csv", "Scores at each lead", tables => tables.Leads()),
        ("meters.csv", "Scores of each meter", tables => tables.Meters()),
        ("errors.csv", "Errors by time of day, weekday, month, day, group and attribute", tables => tables.Errors()),
        ("peaks.csv", "Each day's peak and its forecast at the first lead", tables => tables.Peaks()),
        ("costs.csv", "Energy bought too much and too little at the first lead, and its cost", tables => tables.Costs()),
        ("calibration.csv", "The share of readings below each quantile", tables => tables.Calibration()),
    ];

    /// <summary>The sheets of the workbook that also come as CSV.</summary>
    public static IEnumerable<(string File, string Content)> CsvFiles => Sheets.Select(sheet => (sheet.File, sheet.Content));

    /// <param name="position">The entry whose forecasts are wanted, or null for the winner.</param>
    /// <param name="level">What to rank on, or null for the run's own choice.</param>
    public async Task<Download> OpenAsync(
        Caller caller,
        Guid runId,
        string file,
        int? position,
        ScoreLevel? level,
        ImbalancePrices prices,
        CancellationToken cancellation
    )
    {
        RunReport report = await reports.ReportAsync(caller, runId, cancellation) ?? throw new NotFoundException("report");
        report = report.On(level ?? report.Level);
        ScoredEntry entry = report.Ranked.FirstOrDefault(each => position is null || each.Entry.Position == position)
            ?? throw new NotFoundException("entry");
        await using PlatformDb market = database.Open(caller.TenantToRead());
        Worth? worth = file is WorthFile or WorkbookFile
            ? await RunWorth.OfAsync(market, report, cancellation, always: file == WorthFile)
            : null;
        Func<ReportTables, Table>? csv = file switch
        {
            WorkbookFile => null,
            ForecastsFile => tables => tables.Forecasts(entry, level: null),
            TotalForecastsFile => tables => tables.Forecasts(entry, ScoreLevel.Total),
            MeterForecastsFile => tables => tables.Forecasts(entry, ScoreLevel.Meters),
            WorthFile => _ => worth!.ToTable(),
            _ => Sheets.FirstOrDefault(sheet => sheet.File == file).Make ?? throw new NotFoundException("file"),
        };
        return new Download(
            $"{Download.Slug(report.Run.Name)}-{file}",
            csv is null ? Download.Xlsx : Download.Csv,
            async (target, token) =>
            {
                await using PlatformDb db = database.Open(caller.TenantToRead());
                var tables = new ReportTables(report, prices, db);
                await (
                    csv is null
                        ? Workbook.WriteAsync(
                            target,
                            [
                                tables.Summary(),
                                .. Sheets.Select(sheet => sheet.Make(tables)),
                                tables.Forecasts(entry, ScoreLevel.Total),
                                .. worth is null ? [] : new[] { worth.ToTable() },
                            ],
                            token
                        )
                        : TableCsv.WriteAsync(target, csv(tables), token)
                );
            }
        );
    }
}
