using LoadForecast.Core;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Nem;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Interpretation;

public enum FileContent
{
    Readings,
    Weather,
    Holidays,
    Attributes,
}

/// <summary>What a file seems to hold, from its first rows.</summary>
/// <param name="Layout">The same for tables with the same header. Null for the standards, which need no mapping.</param>
public sealed record Recognition(FileContent Content, string? Layout)
{
    private const int RowsShown = 8,
        ColumnsShown = 20,
        LongestCell = 200;

    /// <summary>A table's top as it was written, with its titles and header.</summary>
    public IReadOnlyList<string[]> FirstRows { get; private init; } = [];

    public static Recognition Of(Stream content, string name)
    {
        List<Recognition> parts = [];
        var report = new FileReport(name, new ReadingOptions());
        try
        {
            new Unpacker(content, report, new Work()).ForEach(file =>
            {
                if (parts is [] || parts[^1].Content != FileContent.Readings)
                {
                    parts.Add(
                        file.Kind == FileKind.Xml || (Sheet.Of(file)[0] is var sheet && NemReader.Recognises(sheet))
                            ? new(FileContent.Readings, null)
                            : Of(sheet) with
                            {
                                FirstRows = FirstRowsOf(sheet),
                            }
                    );
                }
            });
        }
        catch (InputException)
        {
            // Reading it in earnest will say what is wrong.
        }

        return parts.LastOrDefault(new Recognition(FileContent.Readings, null));
    }

    private static List<string[]> FirstRowsOf(Sheet sheet)
    {
        List<string[]> top = [];
        using Rows rows = sheet.Open();
        while (top.Count < RowsShown && rows.Next())
        {
            top.Add([
                .. rows.ToArray().Take(ColumnsShown).Select(cell => string.Concat(cell.EnumerateRunes().Take(LongestCell))),
            ]);
        }

        return top;
    }

    private static Recognition Of(Sheet sheet)
    {
        var table = new Table(sheet);
        TimeRoles.Assign(table);
        Column[] dates = [.. table.Columns.Where(column => column.Role is >= ColumnRole.Time and <= ColumnRole.Minute)];
        Column[] numbers = [.. table.Columns.Where(column => column is { Role: null, IsNumeric: true })];
        bool hasEnergy = numbers.Any(column =>
            column.Label.Unit is not (null or EnergyUnit.W)
            || (column.Label.Has(Terms.AnyEnergy & ~Terms.Generation) && !column.Label.Has(Terms.AnyWeather))
        );
        bool hasClock = dates.Any(column => column.Role == ColumnRole.Slot || TimeRoles.HasClock(column));
        var byMeters = new Table(sheet, byTime: false);
        bool listsMeters =
            !hasClock
            && numbers.Length < 20
            && AttributeFile.MeterColumn(byMeters) is { } meter
            && meter.Cells.Distinct().Count() == meter.Cells.Length;
        // Supply dates and a year's kWh would pass for readings, and a meter may have a row for each period.
        bool listsContracts =
            AttributeFile.MeterColumn(byMeters) is not null
            && byMeters.Columns.Any(column => ContractColumns.NameOf(column) is not null)
            && dates.All(column => ContractColumns.NameOf(column) is not null);
        return listsContracts ? new(FileContent.Attributes, byMeters.Signature)
            : table.Preset is { } preset
                ? new(
                    preset.Columns.ContainsValue(ColumnRole.Temperature) ? FileContent.Weather : FileContent.Readings,
                    table.Signature
                )
            : dates.Length > 0 && !hasEnergy && WeatherColumns.AreOfWeather(numbers) ? new(FileContent.Weather, table.Signature)
            : listsMeters
            && (dates.Length == 0 || AttributeFile.MeterColumn(byMeters)!.Label.Has(Terms.AnyMeter & ~Terms.Id))
            && !(hasEnergy && dates.Length > 0 && table.Columns.Length <= 4)
                ? new(FileContent.Attributes, byMeters.Signature)
            : dates.Length > 0
            && !hasClock
            && (numbers.Length == 0 || HolidayFile.Flag(table) is not null)
            && table.Sample.Length > 0
                ? new(FileContent.Holidays, table.Signature)
            : new(FileContent.Readings, table.Signature);
    }
}
