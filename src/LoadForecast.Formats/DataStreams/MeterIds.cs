using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;

namespace LoadForecast.Formats.DataStreams;

/// <summary>The rules for meters' ids. Readings and attributes share them, since they are matched by id.</summary>
internal static partial class MeterIds
{
    /// <summary>The id that a cell stands for.</summary>
    public static ReadOnlySpan<char> In(ReadOnlySpan<char> cell)
    {
        // An apostrophe in front is how an id is kept from becoming a number or a formula.
        // So is ="007", whose quotation marks a spreadsheet may have dropped.
        ReadOnlySpan<char> id =
            cell is ['\'', _, ..] || (cell is ['=', _, ..] && !cell[1..].ContainsAnyExceptInRange('0', '9')) ? cell[1..] : cell;

        // Pasted text brings spaces that look like the plain one.
        return id.ContainsAny('\u00a0', '\u202f') ? id.ToString().Replace('\u00a0', ' ').Replace('\u202f', ' ').AsSpan() : id;
    }

    /// <summary>Why the text cannot be a meter's id, or null if it can.</summary>
    public static string? Fault(ReadOnlySpan<char> id) =>
        id.Length is 0 or > MeterReadings.LongestId || id is Meter.TotalId || id.ToString().Any(char.IsControl)
            ? $"{InputException.Quote(id)} cannot be a meter's id. Use 1 to {MeterReadings.LongestId} printable characters, other than {Meter.TotalId}."
        : Rounded().IsMatch(id)
            ? $"a spreadsheet has rounded the meter id to {InputException.Quote(id)}, so meters may have run together. Use the original file, or format the column as text."
        : null;

    [GeneratedRegex(@"^\d([.,]\d+)?E\+\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex Rounded();
}
