using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;
using NodaTime.TimeZones;

namespace LoadForecast.Formats.Context;

/// <summary>Reads when each row was forecast. In doubt it takes the later time, so that no forecast is known too early.</summary>
internal sealed class IssueClock(Table table, Column[] columns, TimeColumns times, FileReport report)
{
    private static readonly ZoneLocalMappingResolver Later = Resolvers.CreateMappingResolver(
        Resolvers.ReturnLater,
        Resolvers.ReturnForwardShifted
    );

    private readonly ZoneAbbreviations _abbreviations = new(report);
    private readonly Dictionary<string, Instant> _known = [];
    private readonly bool _hasClock = columns.Any(TimeRoles.HasClock);

    // The rows' own dates are many more, and so tell the order better, unless they are written with the year in front.
    private readonly DateOrder _order =
        columns is [] || times.Columns.Any(column => column.Values.Any(DependsOnOrder))
            ? times.Order
            : DateOrderFinder.Find(columns.SelectMany(column => column.Values), table.Preset, report);

    /// <summary>Null for a row that was observed.</summary>
    public Instant? Of(Rows row)
    {
        if (columns is [] || NumberParser.IsMissing(row[columns[0].Index]))
        {
            return null;
        }

        string text = string.Concat(row[columns[0].Index], " ", row[columns[^1].Index]);
        return _known.TryGetValue(text, out Instant known) ? known : _known[text] = Read(row);
    }

    private static bool DependsOnOrder(string cell) =>
        StampParser.TryParse(cell, DateOrder.Dmy, out Stamp dayFirst) != StampParser.TryParse(cell, DateOrder.Mdy, out Stamp monthFirst)
        || dayFirst != monthFirst;

    private Instant Read(Rows row)
    {
        InputException Fault(Column column) =>
            table.Fault(
                row,
                column.Index,
                $"{InputException.Quote(row[column.Index])} is not a time of issue like '2024-06-01T06:00Z'. Correct it, or leave it blank if the row was observed."
            );
        Stamp stamp = columns.Aggregate(default(Stamp), (sofar, column) => sofar.With(Part(row[column.Index]) ?? throw Fault(column)));
        LocalDateTime local = Stamp.DateOf(stamp.Day ?? throw Fault(columns[0])).AtMidnight().PlusSeconds(stamp.Second ?? 0);
        if (stamp.Second is null && !_hasClock)
        {
            report.Assume("The issues have no time of day, so each counts from the end of its day.");
            local = local.PlusDays(1).PlusSeconds(-1);
        }

        return stamp.Offset is { } offset
            ? local.InUtc().ToInstant() - Duration.FromMinutes(offset)
            : Zone().ResolveLocal(local, Later).ToInstant();
    }

    private Stamp? Part(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int clock)
            ? (cell.Length <= 2 ? (clock, 0) : (clock / 100, clock % 100)) is (<= 24 and var hour, < 60 and var minute) ? new Stamp(null, (hour * 3600) + (minute * 60), null) : null
        : StampParser.TryParse(cell, _order, out Stamp stamp) ? _abbreviations.Settle(stamp, cell)
        : NumericStamps.TryParse(cell, out stamp) ? stamp
        : null;

    private DateTimeZone Zone()
    {
        if (columns.Select(column => ZoneNames.In(column.Label.Text)).FirstOrDefault(name => name is not null) is { } named)
        {
            return TimeZones.Named(named);
        }

        DateTimeZone zone = TableZone.Find(table, times, report)
            ?? throw report.Unanswered(
                $"The time zone is unclear: the times of issue in column '{columns[0].Shown}' have no UTC offset.",
                Setting.TimeZone
            );
        report.Assume($"Its times of issue have no offset, and were read as clock times in {zone.Id}.", Setting.FileTimeZone);
        return zone;
    }
}
