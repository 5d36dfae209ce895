using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Where a table of readings has its times, meters and values.</summary>
internal sealed record MeterLayout(Table Table, TimeColumns Times, ValueColumn[] Values)
{
    private const int NamesShown = 12;

    public Column? Meter { get; } = Array.Find(Table.Columns, column => column.Role == ColumnRole.Meter);

    /// <summary>The side of the stamps, if a register beside the values shows it.</summary>
    public StampSide? ShownStamps { get; private init; }

    public bool HasTimesAcross => Values[0].Time != default;

    public bool HasColumnPerMeter => Array.Exists(Values, column => column.Meter is not null);

    /// <summary>Whether its first rows already show that a time zone is needed.</summary>
    public bool NeedsZone => Times.HasClockTimes && Values[0].Time.Start.Offset is null && (Times.HasTimeOfDay || HasTimesAcross);

    /// <param name="lack">Why it is not a table of readings, if the result is null.</param>
    public static MeterLayout? Find(Table table, FileReport report, out string lack)
    {
        if (table.Preset?.Refusal is { } refusal)
        {
            throw new InputException($"{table.Name} is {table.Preset.Name}, which {refusal}.");
        }

        // The order matters: each step takes its columns from those that are left.
        table.ApplyMappings(report);
        TimeRoles.Assign(table);
        var times = new TimeColumns(table, report);
        ValueColumn[] across = TimesAcross.Find(table, times);
        bool hasDate = times.HasDate || across.Any(column => column.Time.Start.Day is not null);
        if (hasDate || table.Columns.Length <= TableTop.ColumnsShown)
        {
            MeterColumns.Assign(table, report);
        }

        (ValueColumn[] values, StampSide? stamps) =
            !hasDate ? ([], null)
            : across.Length > 0 ? ([.. across.Where(column => column.Column.Role != ColumnRole.Ignore)], null)
            : ValueColumns.Find(table, times, report);
        lack = $"The columns are unclear: none holds {(hasDate ? "readings of electrical energy" : "dates")}. {table.Headings}";
        if (values.Length == 0 && report.Columns.Count == 0)
        {
            report.Columns = [.. table.Columns.Select(column => column.Report())];
        }

        return values.Length > 0 ? new MeterLayout(table, times, values) { ShownStamps = stamps } : null;
    }

    public void Describe(FileReport report)
    {
        string[] unused =
        [
            .. Table
                .Columns.Except(Values.Select(column => column.Column))
                .Where(column => column is { Role: null, IsNumeric: true })
                .Select(column => $"'{column.Shown}'"),
        ];
        string more = unused.Length > NamesShown ? " and more" : "";
        string text = $"Columns of numbers that were not used: {string.Join(", ", unused.Take(NamesShown))}{more}.";
        if (unused.Length > 0 && HasColumnPerMeter)
        {
            // Even one that is called "Gas" may be a meter.
            report.Warn(text, Setting.Columns);
        }
        else if (unused.Length > 0)
        {
            report.Assume(text, Setting.Columns);
        }

        if (report.Format is null)
        {
            string shape =
                Values[0].Time.Start.Day is not null ? "dates across the top"
                : HasTimesAcross ? "a day per row"
                : HasColumnPerMeter ? "a column per meter"
                : "a row per interval";
            string preset = Table.Preset is null ? "" : $" ({Table.Preset.Name})";
            report.Format = $"{Table.Sheet.Format}, {shape}{preset}";
            report.Columns = [];
        }

        // Tables that stand side by side share the file's columns.
        if (report.Columns.Count == (Table.Sheet.Block?.First ?? 0))
        {
            Array.ForEach(Values, column => column.Column.Role ??= new Label(column.Heading).Channel ?? ColumnRole.Import);
            report.Columns = [.. report.Columns, .. Table.Columns.Select(column => column.Report())];
        }
    }
}
