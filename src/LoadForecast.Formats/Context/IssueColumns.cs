using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>Finds the columns that say when a row was forecast. It comes before the search for the row's own time.</summary>
internal static class IssueColumns
{
    // Two columns that stay closer than this may be one time on two clocks.
    private const int WidestOffsetHours = 14;

    /// <summary>One, or a date and a time of day.</summary>
    public static Column[] Assign(Table table)
    {
        if (table.Columns.Where(column => column.Role == ColumnRole.Issued).ToArray() is [_, ..] mapped)
        {
            return mapped;
        }

        Column[] dated = [.. table.Columns.Where(column => column.Role is null && IsDated(column))];
        bool hasOwnTime = dated.Length > 1 || table.Columns.Any(column => column.IsMapped && IsDated(column) && column.Role is ColumnRole.Time or ColumnRole.Start or ColumnRole.End);

        // Weather services also call the time of an observation its reference time.
        bool isReferenceAnIssue = hasOwnTime || table.Columns.Any(column => Says(column, "lead", "leadtime", "step", "horizon"));
        bool IsNamed(Column column) =>
            Says(column, Vocabulary.WeatherHeadings(ColumnRole.Issued))
            || column.Label.Words is ["as", "of", ..]
            || (isReferenceAnIssue && Says(column, "reference", "ref", "base"));
        Column[] named = [.. table.Columns.Where(column => column.Role is null && IsNamed(column))];
        Column? date = Array.Find(named, dated.Contains)
            ?? Array.Find(named, column => column.Values.Length == 0 || column.Label.Words[0] is "issued" or "issue")
            ?? Array.Find(dated, issue => dated.Any(own => MayBeAnIssue(issue, own) && Leads(issue, own)));
        if (date is null)
        {
            return [];
        }

        Column[] found = TimeRoles.HasClock(date) ? [date] : [date, .. named.Where(column => column != date && IsClock(column)).Take(1)];
        Array.ForEach(named, column => column.Role = ColumnRole.Ignore);
        Array.ForEach(found, column => column.Role = ColumnRole.Issued);
        return found;
    }

    public static Stamp? Sniff(string cell) => StampParser.Sniff(cell) ?? (NumericStamps.TryParse(cell, out Stamp stamp) ? stamp : null);

    private static bool Says(Column column, params string[] words) => column.Label.Words.Intersect(words).Any();

    private static bool IsDated(Column column) =>
        column.Mostly(cell => Sniff(cell)?.Day is not null) && (!column.IsNumeric || !column.Label.Has(Terms.AnyMeter & ~Terms.Id));

    private static bool IsClock(Column column) =>
        column.Mostly(cell => StampParser.Sniff(cell) is { Day: null }) || (column.IsWhole && column.Values.All(cell => cell.Length <= 4) && !Says(column, "id", "number", "no"));

    // "Forecast time" is the issue in some files and the row's own time in others, and "created" may be when a record was stored.
    private static bool MayBeAnIssue(Column issue, Column own) =>
        !issue.Label.Has(Terms.Start | Terms.End)
        && (issue.Label.Has(Terms.Revision) || Says(issue, "forecast", "fcst", "prediction") || Says(own, "forecast", "fcst", "valid", "target"));

    private static bool Leads(Column issue, Column own)
    {
        static double? Hours(Stamp? stamp) =>
            ((stamp?.Day * (double)NodaConstants.SecondsPerDay) + (stamp?.Second ?? 0) - ((stamp?.Offset ?? 0) * 60)) / NodaConstants.SecondsPerHour;
        double[] leads = [.. own.Cells.Zip(issue.Cells, (to, from) => Hours(Sniff(to)) - Hours(Sniff(from))).OfType<double>()];
        bool isOwnDate = !TimeRoles.HasClock(issue) && leads.All(lead => lead is >= 0 and < NodaConstants.HoursPerDay);
        return !isOwnDate
            && leads.Count(lead => lead > 0) * 2 > leads.Length
            && (leads.Max() > WidestOffsetHours || leads.Max() - leads.Min() > 1 || (issue.Values.Length == 1 && own.Values.Length > 1));
    }
}
