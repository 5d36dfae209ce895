using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.MeterTables;

/// <summary>Reads a row's status and revision time.</summary>
internal sealed partial class RowMarks(Table table, DateOrder order, FileReport report)
{
    private const int MostStatuses = 1000;

    private readonly Column? _revised = Array.Find(table.Columns, column => column.Role == ColumnRole.Revised);
    private readonly (Column Column, Dictionary<string, Terms> Known)[] _statuses =
    [
        .. table
            .Columns.Where(column => column.Role == ColumnRole.Status)
            .Take(2)
            .Select(column => (column, new Dictionary<string, Terms>())),
    ];

    /// <param name="hasNoData">Whether its status says that a zero stands for no value.</param>
    public Mark Of(Rows row, out bool hasNoData)
    {
        hasNoData = false;
        return _revised is null && _statuses.Length == 0 ? default : Read(row, out hasNoData);
    }

    private Mark Read(Rows row, out bool hasNoData)
    {
        Terms said = Terms.None;
        foreach ((Column column, Dictionary<string, Terms> known) in _statuses)
        {
            if (
                !known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row[column.Index], out Terms meaning)
                && known.Count < MostStatuses
            )
            {
                string cell = row[column.Index].ToString();
                known[cell] = meaning = Meaning(cell, column);
            }

            said |= meaning;
        }

        hasNoData = (said & Terms.NoData) != 0;
        uint revisedAt =
            _revised is not null
            && (
                StampParser.TryParse(row[_revised.Index], order, out Stamp stamp)
                || NumericStamps.TryParse(row[_revised.Index], out stamp)
            )
                ? (uint)(
                    ((long)(stamp.Day ?? 0) * NodaConstants.SecondsPerDay) + (stamp.Second ?? 0) - ((stamp.Offset ?? 0) * 60)
                )
                : 0;
        return new Mark((said & Terms.Estimated) != 0 ? Remarks.Estimated : Remarks.None, revisedAt);
    }

    private Terms Meaning(string cell, Column column)
    {
        var label = new Label(RowLabels.Decode(cell, table.Preset));
        Terms meaning =
            label.Words.Intersect(["not", "non"]).Any() ? Terms.None
            : label.Has(Terms.Estimated)
            || EstimateCode().IsMatch(cell)
            || (column.Label.Has(Terms.Estimated) && Yes().IsMatch(cell))
                ? Terms.Estimated
            : cell == "N" && !column.Label.Has(Terms.Estimated) && column.Values.Contains("A") ? Terms.NoData
            : label.Terms & Terms.NoData;
        if (meaning != Terms.None)
        {
            string inWords = meaning == Terms.Estimated ? "estimated" : "that a zero is no reading";
            report.Assume($"Status {InputException.Quote(cell)} was taken to mean {inWords}.", Setting.Columns);
        }

        return meaning;
    }

    [GeneratedRegex(@"^([ES]|[ESF]\d\d)$", RegexOptions.IgnoreCase)]
    private static partial Regex EstimateCode();

    [GeneratedRegex("^(1|y|yes|true|t|x|ja|oui|si)$", RegexOptions.IgnoreCase)]
    private static partial Regex Yes();
}
