using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Market;

/// <summary>Day-ahead and imbalance prices by interval. They may come in one file or in several.</summary>
public static partial class PriceFile
{
    private static readonly (ColumnRole Role, string[] Phrases)[] Headings =
    [
        (ColumnRole.ShortPrice, ["short", "shortage", "deficit", "system buy", "sbp", "negative imbalance", "unterdeckt"]),
        (ColumnRole.LongPrice, ["long", "surplus", "system sell", "ssp", "positive imbalance", "uberdeckt"]),
        (
            ColumnRole.ImbalancePrice,
            ["imbalance", "system price", "real time", "realtime", "rebap", "re bap", "cash out", "cashout"]
        ),
        (ColumnRole.DayAheadPrice, ["day ahead", "dayahead", "da", "dam", "spot", "spotprice"]),
    ];

    public static Prices Read(Stream content, FileReport report)
    {
        if (ContextTables.Read(content, report, byTime: true, table => PricesIn(table, report)) is [_, ..] files)
        {
            TimeGrid finest = files.MinBy(file => file.Grid.Minutes)!.Grid;
            Prices prices = Prices.Join(files, finest);
            if (!Series.Overlay([prices.DayAhead, prices.ShortPrice, prices.LongPrice]).IsEmpty)
            {
                return prices;
            }
        }

        throw new InputException($"{report.Name} has a header but no prices. Add a row for each interval.");
    }

    /// <summary>Whether these are the columns of numbers of such a file.</summary>
    internal static bool AreOfPrices(Column[] numbers)
    {
        int named = numbers.Count(column => RoleOf(column) is not null);
        return numbers is [var only]
            ? named == 1 && IsMoney(only)
            : 2 * named > numbers.Length && numbers.All(column => column.Label.Unit is null || IsMoney(column));
    }

    private static bool IsMoney(Column column) =>
        column.Label.Words.Intersect(["price", "prices", "preis"]).Any() || PerEnergy().IsMatch(column.Label.Text);

    // "Imbalance volume (MWh)" and "day-ahead forecast (MW)" are no prices.
    private static ColumnRole? RoleOf(Column column)
    {
        string words = $" {string.Join(' ', column.Label.Words)} ";
        return
            (column.Label.Unit is not null && !IsMoney(column))
            || column.Label.Words.Intersect(["volume", "forecast", "load"]).Any()
            ? null
            : Headings
                .Where(heading => heading.Phrases.Any(phrase => words.Contains($" {phrase} ", StringComparison.Ordinal)))
                .Select(heading => (ColumnRole?)heading.Role)
                .FirstOrDefault();
    }

    private static Prices[] PricesIn(Table table, FileReport report)
    {
        TimeColumns times = ContextTables.RequireDates(table, report, "times like 2024-06-01T14:00Z");
        if (table.Sample is [])
        {
            return [];
        }

        Column[] columns = [.. Headings.Select(heading => Find(heading.Role, table, report)).OfType<Column>()];
        if (columns is [])
        {
            throw report.Unanswered(
                $"The columns are unclear: none is called day_ahead, short, long or imbalance. {table.Headings}",
                Setting.Columns
            );
        }

        var reader = new IntervalRows(table, times, report);
        if (reader.Read(columns, _ => default) is not [_, ..] rows)
        {
            return [];
        }

        TimeGrid grid = IntervalRows.GridOf(rows);
        Series Of(params ColumnRole[] roles) =>
            roles
                .Select(role => Array.FindIndex(columns, column => column.Role == role))
                .Where(at => at >= 0)
                .Select(at => (At: at, Factor: PerMwh(columns[at], report)))
                .Select(column => reader.SeriesOf(rows, grid, row => row.Values[column.At] * column.Factor))
                .FirstOrDefault(prices => !prices.IsEmpty);
        return
        [
            new Prices(
                grid,
                Of(ColumnRole.DayAheadPrice),
                Of(ColumnRole.ShortPrice, ColumnRole.ImbalancePrice),
                Of(ColumnRole.LongPrice, ColumnRole.ImbalancePrice)
            ),
        ];
    }

    private static Column? Find(ColumnRole role, Table table, FileReport report)
    {
        Column[] found = [.. table.Columns.Where(column => column.Role == role)];
        found = found is []
            ? [.. table.Columns.Where(column => column.Role is null && IntervalRows.IsNumeric(column) && RoleOf(column) == role)]
            : found;
        if (found.Length > 1)
        {
            throw report.Unanswered(
                $"The columns are unclear: '{found[0].Shown}' and '{found[1].Shown}' could hold the same price. Mark the one that does.",
                Setting.Columns
            );
        }

        found.FirstOrDefault()?.Role = role;
        return found.FirstOrDefault();
    }

    private static float PerMwh(Column column, FileReport report)
    {
        if (column.Label.Unit != EnergyUnit.Kwh)
        {
            return 1;
        }

        bool isInCents = Cents().IsMatch(column.Label.Text);
        string cents = isInCents ? ", in hundredths of the currency" : "";
        report.Assume($"Column '{column.Shown}' is for a kWh{cents}. It was turned into prices for a MWh.");
        return isInCents ? 10 : 1000;
    }

    [GeneratedRegex(@"(/|per[ _]|eur_|gbp_|usd_) ?[km]wh", RegexOptions.IgnoreCase)]
    private static partial Regex PerEnergy();

    [GeneratedRegex(@"(?<!\p{L})(ct?|cents?|p|pence|rp|[øö]re|¢)[ _]?(/|per)?[ _]?kwh", RegexOptions.IgnoreCase)]
    private static partial Regex Cents();
}
