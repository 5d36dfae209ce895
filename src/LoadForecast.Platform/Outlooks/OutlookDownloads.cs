using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Outlooks;

public sealed class OutlookDownloads(OutlookStore store)
{
    public const string WorkbookFile = "outlook.xlsx";

    public static IReadOnlyList<string> CsvFiles { get; } =
    ["periods.csv", "intervals.csv", "cover.csv", "past.csv", "variance.csv"];

    public async Task<Download> OpenAsync(Caller caller, Guid id, string file, CancellationToken cancellation)
    {
        OutlookView view = await store.GetAsync(caller, id, cancellation);
        Outlook outlook = view.Outlook ?? throw OutlookQueries.NotMade();
        Hedge[] hedges = [.. view.Hedges.Select(block => block.Hedge)];
        (IntervalBands intervals, LocalCalendar calendar) = await store.IntervalsAsync(caller, id, cancellation);
        Table[] tables = file switch
        {
            WorkbookFile => OutlookTables.All(outlook, hedges, view.Issued.ReadScores(), intervals, calendar),
            "periods.csv" => [OutlookTables.Periods(outlook)],
            "intervals.csv" => [OutlookTables.Intervals(intervals, calendar)],
            "cover.csv" => [OutlookTables.Cover(outlook, hedges)],
            "past.csv" => [OutlookTables.Past(outlook)],
            "variance.csv" => [OutlookTables.Scores(view.Issued.ReadScores())],
            _ => throw new NotFoundException("file"),
        };
        return Download.Of($"{Download.Slug(view.Issued.Name)}-{file}", tables);
    }
}
