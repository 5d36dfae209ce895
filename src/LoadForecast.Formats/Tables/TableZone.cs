using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tables;

/// <summary>Settles the zone of a table's clock times.</summary>
internal static class TableZone
{
    /// <summary>The user's for this file, else the file's own, else the meters'. Null if none is known.</summary>
    public static DateTimeZone? Find(Table table, TimeColumns times, FileReport report)
    {
        ReadingOptions options = report.Options;
        if (options.FileTimeZone is { } given)
        {
            return TimeZones.Named(given);
        }

        string? own = table.Preset?.TimeZone ?? NamedIn(table, times);
        if ((own ?? options.TimeZone) is not { } name)
        {
            return null;
        }

        DateTimeZone zone = TimeZones.Named(name);
        if (KeepsStandardTime(table, times))
        {
            zone = ZoneNames.WithoutSummerTime(zone);
            own = zone.Id;
        }

        if (times.HasClockTimes)
        {
            report.Assume(
                own is null
                    ? $"Its times have no offset, and were read as clock times in {zone.Id}."
                    : $"Its times are in {zone.Id}, as the file or its standard says.",
                Setting.FileTimeZone
            );
        }

        return zone;
    }

    private static bool KeepsStandardTime(Table table, TimeColumns times) =>
        table.Preset?.StandardTime == true
        || times.Columns.Any(column => ZoneNames.IsStandardTime(column.Label))
        || table.Titles.Select(row => string.Join(' ', row)).Any(ZoneNames.DeniesSummerTime);

    // An offset goes before a zone's name, since a file that states both keeps that offset all year.
    private static string? NamedIn(Table table, TimeColumns times)
    {
        IEnumerable<string?> offsets = Titles
            .Pairs(table.Titles)
            .Where(pair => new Label(pair.Name).Has(Terms.Zone))
            .Select(pair => ZoneNames.OfOffset(pair.Value));
        IEnumerable<string> titles = table
            .Titles.Select(row => string.Join(' ', row))
            .Where(title =>
                new Label(title).Has(Terms.Zone)
                || title.Contains("times", StringComparison.OrdinalIgnoreCase)
                || ZoneNames.StatesOffset(title)
            );
        return times
            .Columns.Select(column => ZoneNames.In(TextOf(column)))
            .Concat(offsets)
            .Concat(titles.Select(ZoneNames.In))
            .FirstOrDefault(zone => zone is not null);
    }

    // A column of offsets speaks for the whole table only if it never changes.
    private static string TextOf(Column column) =>
        column.Role != ColumnRole.Offset ? column.Name
        : column.Values is [var only] ? only
        : "";
}
