using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Market;

/// <summary>Somebody else's forecast: the total or single meters by interval, perhaps with times of issue.</summary>
public static class ExternalForecastFile
{
    public static IReadOnlyList<ExternalIssue> Read(Stream content, FileReport report) =>
        ContextTables.Read(content, report, byTime: true, table => IssuesIn(table, report)) is [_, ..] issues
            ? issues
            : throw new InputException($"{report.Name} has a header but no forecasts. Add a row for each interval.");

    /// <summary>Whether these are the columns of numbers of such a file. One with readings beside the forecast is a meter file.</summary>
    internal static bool AreOfForecasts(Column[] numbers) =>
        numbers.Any(SaysForecast)
        && numbers.All(column => SaysForecast(column) || IsOfOwnFiles(column))
        && !numbers.Any(column => column.Label.Has(Terms.AnyWeather) && !IsOfOwnFiles(column));

    private static bool SaysForecast(Column column) =>
        column.Label.Words.Intersect(["forecast", "fcst", "prediction", "predicted", "prognose", "prevision"]).Any();

    // A forecast file of LoadForecast's can be a rival too.
    private static bool IsOfOwnFiles(Column column) =>
        column.Name is "origin" or "local_time" or "forecast_of_sum" or "model_version" or ['p', >= '0' and <= '9', '0' or '5']
        || column.Name.StartsWith("from_", StringComparison.Ordinal) && !column.Label.Has(Terms.Time);

    private static List<ExternalIssue> IssuesIn(Table table, FileReport report)
    {
        foreach (Column column in table.Columns.Where(column => column.Role is null && IsOfOwnFiles(column)))
        {
            column.Role = ColumnRole.Ignore;
        }

        Column[] issued = IssueColumns.Assign(table);
        TimeColumns times = ContextTables.RequireDates(table, report, "times like 2024-06-01T14:00Z");
        if (table.Sample is [])
        {
            return [];
        }

        Column? meter = Array.Find(table.Columns, column => column.Role == ColumnRole.Meter)
            ?? Array.Find(table.Columns, column =>
                column.Role is null
                && column.Label.Has(Terms.AnyMeter & ~Terms.Id)
                && column.Label.Unit is null
                && !SaysForecast(column)
            );
        meter?.Role = ColumnRole.Meter;
        Column value = ValueColumn(table, report);
        EnergyUnit unit = UnitOf(value, table, report);
        var clock = new IssueClock(table, issued, times, report);
        var reader = new IntervalRows(table, times, report);
        if (
            reader.Read([value], row => new WeatherSource(MeterIds.In(row[meter?.Index ?? -1]).ToString(), clock.Of(row)))
            is not [_, ..] rows
        )
        {
            return [];
        }

        TimeGrid grid = IntervalRows.GridOf(rows);
        double kilo =
            (report.Options.Factor ?? 1)
            * unit switch
            {
                EnergyUnit.Wh or EnergyUnit.W => 0.001,
                EnergyUnit.Mwh or EnergyUnit.Mw => 1000,
                _ => 1,
            };
        float Kwh(IntervalRow row) =>
            (float)(row.Values[0] * kilo * grid.Minutes / (StreamKind.IsOfPower(unit) ? 60 : row.Minutes));
        return
        [
            .. rows.GroupBy(row => row.Source.IssuedAt)
                .Select(issue =>
                    Summed(
                        new ExternalIssue(issue.Key, grid, default),
                        issue
                            .GroupBy(row => row.Source.Location)
                            .ToDictionary(own => own.Key, own => reader.SeriesOf([.. own], grid, Kwh))
                    )
                )
                .Where(issue => !issue.Kwh.IsEmpty),
        ];
    }

    // A total that the file states goes before the sum of its meters, and its segments are in neither.
    private static ExternalIssue Summed(ExternalIssue issue, Dictionary<string, Series> byId)
    {
        static bool IsTotal(string id) => id is "" or Meter.TotalId || id.Equals("total", StringComparison.OrdinalIgnoreCase);
        Dictionary<string, Series> meters = byId.Where(each =>
                !IsTotal(each.Key) && !(each.Key is ['(', .., ')'] && each.Key.Contains('='))
            )
            .ToDictionary();
        return issue with
        {
            Kwh = Series.Overlay([
                Series.Sum(meters.Values),
                .. byId.Where(each => IsTotal(each.Key)).Select(each => each.Value),
            ]),
            Meters = meters,
        };
    }

    private static Column ValueColumn(Table table, FileReport report)
    {
        Column[] numbers = [.. table.Columns.Where(column => column.Role is null && column.IsNumeric)];
        Column[][] choices =
        [
            [.. table.Columns.Where(column => column.Role?.HoldsReadings() == true)],
            [.. numbers.Where(column => SaysForecast(column) && !column.Label.Has(Terms.AnyWeather))],
            [.. numbers.Where(column => column.Label.Unit is not null && !column.Label.Has(Terms.Other))],
            numbers,
        ];
        Column value = Array.Find(choices, columns => columns is not []) is [var only]
            ? only
            : throw report.Unanswered(
                $"The columns are unclear: mark the one that holds the forecast. {table.Headings}",
                Setting.Columns
            );
        value.Role ??= ColumnRole.Import;
        return value;
    }

    private static EnergyUnit UnitOf(Column value, Table table, FileReport report)
    {
        EnergyUnit? beside = Array.Find(table.Columns, column =>
            column.Role is null or ColumnRole.Unit && column.Label.IsOnly(Terms.Unit)
        )
            is { Values: [var only] }
            ? new Label(only).Unit
            : null;
        return report.Options.Unit
            ?? (value.Label.HasFactor ? null : value.Label.Unit ?? beside)
            ?? throw report.Unanswered(
                $"The unit is unclear: nothing says plainly whether the values in column '{value.Shown}' are kWh, MWh, MW or another.",
                Setting.Unit
            );
    }
}
