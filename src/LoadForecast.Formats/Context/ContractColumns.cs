using System.Globalization;
using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.Context;

/// <summary>The columns of an attribute file that decide who counts in a total: the supply dates and the annual use.</summary>
internal sealed partial class ContractColumns
{
    private static readonly string[] Names = [.. MeterAttributes.OfContract, MeterAttributes.ReplacesSupply];

    private readonly Table _table;
    private readonly Column? _from;
    private readonly Column? _to;
    private readonly Column? _annual;
    private readonly Column? _replaces;
    private readonly DateOrder _order;
    private readonly NumberParser _numbers;

    public ContractColumns(Table table, FileReport report)
    {
        Column? Find(string name) =>
            Array.Find(table.Columns, column => column.Role == ColumnRole.Attribute && NameOf(column) == name);

        _table = table;
        _from = Find(Supply.FromAttribute);
        _to = Find(Supply.ToAttribute);
        _annual = Find(MeterAttributes.AnnualKwh);
        _replaces = Find(MeterAttributes.ReplacesSupply);
        _numbers = new NumberParser(_annual?.Values ?? [], table.Sheet.Separator, report);
        _order = report.Options.DateOrder ?? FindOrder(report);
    }

    /// <summary>The name that the column's heading stands for, however it is spaced, or null if it is none of these.</summary>
    public static string? NameOf(Column column)
    {
        static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit));
        return Letters(column.Name).ToLowerInvariant() switch
        {
            "supplystart" or "supplystartdate" or "startofsupply" => Supply.FromAttribute,
            "supplyend" or "supplyenddate" or "endofsupply" => Supply.ToAttribute,
            var letters => Array.Find(Names, name => Letters(name) == letters),
        };
    }

    /// <summary>A row's periods: one as a rule, or several where its cells list them as an export does.</summary>
    public SupplyPeriod[] PeriodsIn(Rows row)
    {
        string[] firsts = Items(row, _from);
        string[] lasts = Items(row, _to);
        SupplyPeriod[] periods =
        [
            .. Enumerable
                .Range(0, Math.Max(firsts.Length, lasts.Length))
                .Select(i => new SupplyPeriod(
                    Day(row, _from, firsts.ElementAtOrDefault(i)),
                    Day(row, _to, lasts.ElementAtOrDefault(i))
                )),
        ];
        return periods.Any(period => period.First > period.Last)
            ? throw _table.Fault(row, _to!.Index, "the supply ends before it starts. Correct its dates.")
            : periods;
    }

    /// <summary>The row's annual use, and its word that earlier periods are void, as they are stored.</summary>
    public IEnumerable<KeyValuePair<string, string>> OthersIn(Rows row)
    {
        List<KeyValuePair<string, string>> found = [];
        if (_annual is not null)
        {
            ReadOnlySpan<char> cell = row[_annual.Index];
            if (
                !_numbers.TryParse(cell, out double kwh)
                || kwh < 0
                || NumberParser.UnitAfter(cell) is { IsEmpty: false } unit
                    && !NumberParser.IsMissing(cell)
                    && !unit.Equals("kWh", StringComparison.OrdinalIgnoreCase)
            )
            {
                throw _table.Fault(
                    row,
                    _annual.Index,
                    $"{InputException.Quote(cell)} is not a year's use in kWh. Write a number such as 3500, or leave it blank."
                );
            }

            if (!double.IsNaN(kwh))
            {
                found.Add(new(MeterAttributes.AnnualKwh, kwh.ToString(CultureInfo.InvariantCulture)));
            }
        }

        if (_replaces is not null && row[_replaces.Index].ToString().ToLowerInvariant() is "yes" or "y" or "true" or "1")
        {
            found.Add(new(MeterAttributes.ReplacesSupply, "yes"));
        }

        return found;
    }

    public Supply SupplyOf(IEnumerable<SupplyPeriod> periods) => new(periods, knowsEnds: _to is not null);

    private static string[] Items(Rows row, Column? column) =>
        column is null || NumberParser.IsMissing(row[column.Index])
            ? []
            : row[column.Index].ToString().Split(';', StringSplitOptions.TrimEntries);

    // Billing systems write a date such as 9999-12-31 for "no end".
    private static bool IsOpen(string text) =>
        NumberParser.IsMissing(text) || text.Equals(Supply.Open, StringComparison.OrdinalIgnoreCase) || FarYear().IsMatch(text);

    private static Stamp? Read(string text, DateOrder order) =>
        (StampParser.TryParse(text, order, out Stamp stamp) || (text.Length is 5 or 8 && NumericStamps.TryParse(text, out stamp)))
        && stamp.Day is not null
            ? stamp
            : null;

    private LocalDate? Day(Rows row, Column? column, string? text)
    {
        if (text is null || IsOpen(text))
        {
            return null;
        }

        // An instant such as 23:00Z may stand for the local day before it or the one after.
        return Read(text, _order) is { Day: { } day } stamp && (stamp.Offset is null || stamp.Second is null or 0 or >= 86_340)
            ? Stamp.DateOf(day)
            : throw _table.Fault(
                row,
                column!.Index,
                $"{InputException.Quote(text)} is not a local date. Write it like 2024-03-31, or leave it blank if it is open."
            );
    }

    // Contracts start on the first of a month so often that days in a row prove nothing here, as they do of readings.
    private DateOrder FindOrder(FileReport report)
    {
        HashSet<string> cells = [];
        using (Rows row = _table.Open())
        {
            while ((_from ?? _to) is not null && row.Next())
            {
                cells.UnionWith(Items(row, _from).Concat(Items(row, _to)).Where(text => !IsOpen(text)));
            }
        }

        DateOrder[] orders = [DateOrder.Dmy, DateOrder.Mdy];
        int[] misfits = [.. orders.Select(order => cells.Count(cell => Read(cell, order) is null))];
        if (misfits[0] != misfits[1])
        {
            return orders[misfits[0] < misfits[1] ? 0 : 1];
        }

        if (cells.FirstOrDefault(cell => Read(cell, orders[0]) != Read(cell, orders[1])) is { } either && !either.Contains('.'))
        {
            report.Ask(
                $"The date order is unclear: {InputException.Quote(either)} may have the day or the month first.",
                Setting.DateOrder
            );
        }

        return DateOrder.Dmy;
    }

    [GeneratedRegex(@"(?<![0-9:])(000[01]|1753|1899|190[01]|2[1-9][0-9]{2}|[3-9][0-9]{3})(?![0-9])|^(9999|2999)1231$")]
    private static partial Regex FarYear();
}
