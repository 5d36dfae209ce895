using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Market;
using LoadForecast.Formats.Nem;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Interpretation;

public enum FileContent
{
    Readings,
    Weather,
    Holidays,
    Attributes,
    Prices,
    ExternalForecast,
}

/// <summary>What a file holds. This is decided nowhere else.</summary>
/// <param name="Layout">The same for tables with the same header. Null for the standards, which need no mapping.</param>
public sealed record Recognition(FileContent Content, string? Layout)
{
    private const int MostNumbersOfAttributes = 20;

    private static readonly Recognition Standard = new(FileContent.Readings, null);

    /// <summary>By the roles that the user gave its columns, or else by its first rows.</summary>
    public static Recognition Of(Stream content, string name, ReadingOptions? options = null)
    {
        Recognition? found = null;
        options ??= new ReadingOptions();
        try
        {
            new Unpacker(content, new FileReport(name, options), new Work()).ForEach(file =>
            {
                if (found?.Content != FileContent.Readings)
                {
                    found =
                        file.HasSheets && Sheet.Of(file)[0] is var sheet && !NemReader.Recognises(sheet)
                            ? Of(sheet, options)
                            : Standard;
                }
            });
        }
        catch (InputException)
        {
            // Reading it in earnest will say what is wrong.
        }

        return found ?? Standard;
    }

    /// <summary>Whether all of a weather file's rows have an issue or, if none has, most are about the time after it was sent.</summary>
    public static bool IsForecast(Stream weather, string name, ReadingOptions options, Instant sentAt)
    {
        try
        {
            IReadOnlyList<WeatherRecord> rows = WeatherFile.Read(weather, new FileReport(name, options));
            return rows.Any(row => row.IssuedAt is not null)
                ? rows.All(row => row.IssuedAt is not null)
                : rows.Count(row => row.Time > sentAt) * 2 > rows.Count;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static Recognition Of(Sheet sheet, ReadingOptions options)
    {
        var table = new Table(sheet, options.HeaderRow);
        if (ByRoles(options.Columns.Values) is { } said)
        {
            return new(said, table.Signature);
        }

        // Only meters or times make a table this wide.
        if (table.Columns.Length > AttributeFile.MostAttributes + 1)
        {
            return new(FileContent.Readings, table.Signature);
        }

        TimeRoles.Assign(table);
        var byMeters = new Table(sheet, options.HeaderRow, byTime: false);
        FileContent content = ByColumns(table, byMeters);
        return new(content, content == FileContent.Attributes ? byMeters.Signature : table.Signature);
    }

    private static FileContent? ByRoles(IEnumerable<ColumnRole> roles) =>
        roles.Any(role => role.IsOfWeather()) ? FileContent.Weather
        : roles.Any(role => role.IsPrice()) ? FileContent.Prices
        : roles.Any(role => role.HoldsReadings()) ? FileContent.Readings
        : roles.Contains(ColumnRole.Attribute) ? FileContent.Attributes
        : null;

    private static FileContent ByColumns(Table table, Table byMeters)
    {
        Column[] dates = [.. table.Columns.Where(column => column.Role is >= ColumnRole.Time and <= ColumnRole.Minute)];
        Column[] numbers =
        [
            .. table.Columns.Where(column =>
                column.Role is null && (table.Sample is [] ? !column.Label.Has(Terms.Time) : WeatherColumns.IsNumeric(column))
            ),
        ];
        bool hasEnergy = numbers.Any(column => SaysEnergy(column.Label));
        bool hasClock = dates.Any(column => column.Role == ColumnRole.Slot || TimeRoles.HasClock(column));
        Column? meter = AttributeFile.MeterColumn(byMeters);
        bool namesMeters = meter?.Label.Has(Terms.AnyMeter & ~Terms.Id) == true;
        bool saysTime = table.Columns.Any(column =>
            column.Label.Has(Terms.Time | Terms.Start) || StampParser.LooksLikeTime(column.Name)
        );

        // Supply dates and a year's kWh would pass for readings, and a meter may have a row for each period.
        if (byMeters.Columns.Any(IsOfContract) && dates.All(IsOfContract))
        {
            return FileContent.Attributes;
        }

        if (table.Preset is { } preset)
        {
            return ByRoles(preset.Columns.Values) ?? FileContent.Readings;
        }

        if (
            hasClock
            && PriceFile.AreOfPrices([.. table.Columns.Where(column => column.Role is null && IntervalRows.IsNumeric(column))])
        )
        {
            return FileContent.Prices;
        }

        if (hasClock && ExternalForecastFile.AreOfForecasts([.. numbers.Where(column => !column.Label.Has(Terms.AnyMeter))]))
        {
            return FileContent.ExternalForecast;
        }

        if ((dates is not [] || table.Sample is []) && !hasEnergy && WeatherColumns.AreOfWeather(numbers))
        {
            return FileContent.Weather;
        }

        if (table.Sample is [])
        {
            return hasEnergy ? FileContent.Readings
                : namesMeters ? FileContent.Attributes
                : FileContent.Holidays;
        }

        bool listsMeters =
            !hasClock
            && numbers.Length < MostNumbersOfAttributes
            && meter is not null
            && meter.Cells.Distinct().Count() == meter.Cells.Length;
        if (dates is [])
        {
            // Attributes that lack their ids are still no readings.
            bool isWords = !saysTime && !hasEnergy && numbers.Length * 2 <= table.Columns.Length;
            return listsMeters || isWords ? FileContent.Attributes : FileContent.Readings;
        }

        return listsMeters && namesMeters && !(hasEnergy && table.Columns.Length <= 4) ? FileContent.Attributes
            : !hasClock && (numbers is [] || HolidayFile.Flag(table) is not null) ? FileContent.Holidays
            : FileContent.Readings;
    }

    private static bool IsOfContract(Column column) => ContractColumns.NameOf(column) is not null;

    private static bool SaysEnergy(Label label) =>
        label.Unit is not (null or EnergyUnit.W)
        || (label.Has(Terms.AnyEnergy & ~Terms.Generation) && !label.Has(Terms.AnyWeather | Terms.Remark));
}
