using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

/// <summary>Reads the number of each measure from a row, in the unit of its column.</summary>
internal sealed partial class WeatherNumbers
{
    private readonly Table _table;
    private readonly OddRows _odd;
    private readonly NumberParser _parser;
    private readonly (Column? Column, int? Field, double Divisor)[] _measures;

    /// <param name="columns">One for each <see cref="WeatherMeasure"/>, or null.</param>
    public WeatherNumbers(Table table, Column?[] columns, OddRows odd, FileReport report)
    {
        _table = table;
        _odd = odd;
        _measures =
        [
            .. columns.Select(
                (column, measure) =>
                    (
                        column,
                        column is not null && table.Preset?.Fields.TryGetValue(column.Name, out int field) == true
                            ? field
                            : (int?)null,
                        measure != (int)WeatherMeasure.Cloud && Tenths().IsMatch(column?.Label.Text ?? "") ? 10.0 : 1
                    )
            ),
        ];
        _parser = new NumberParser(
            _measures
                .Where(measure => measure.Field is null)
                .SelectMany(measure => measure.Column?.Values ?? [], (_, cell) => WeatherUnits.WithoutUnit(cell).ToString()),
            table.Sheet.Separator,
            report
        );
    }

    /// <summary>How many cells have been read.</summary>
    public long Count { get; private set; }

    public float Of(Rows row, WeatherMeasure measure)
    {
        if (_measures[(int)measure] is not ({ } column, var field, var divisor))
        {
            return float.NaN;
        }

        Count++;
        ReadOnlySpan<char> cell = row[column.Index];
        if (field is { } at)
        {
            // NOAA's quality codes 2 and 6 mean suspect, and 3 and 7 wrong.
            string[] fields = cell.ToString().Split(',');
            cell = fields.ElementAtOrDefault(at + 1) is "2" or "3" or "6" or "7"
                ? $"{fields[at]} suspect"
                : fields.ElementAtOrDefault(at);
        }

        // Stations write M, -99.9 or 9999 for what they did not observe.
        return cell is "M" ? float.NaN
            : !_parser.TryParse(WeatherUnits.WithoutUnit(cell), out double value) ? SetAside(row, column, cell)
            : value / divisor is <= -99 or 999.9 or >= 9999 ? float.NaN
            : (float)(value / divisor);
    }

    [GeneratedRegex(@"(?<![\d.,])(0[.,]1|1/10) ?(°|deg|grad|[CF]\b|m/s)|\btenths\b", RegexOptions.IgnoreCase)]
    private static partial Regex Tenths();

    private float SetAside(Rows row, Column column, ReadOnlySpan<char> cell)
    {
        const string Remedy = "Correct it, or leave it blank if it is missing.";
        string fault =
            $"{_table.Place(row.Line, column.Index)}: {InputException.Quote(row[column.Index])} is not a usable number.";
        _odd.Add(NumberParser.IsRemarkOrFlagged(cell) ? fault : throw new InputException($"{fault} {Remedy}"), Remedy, Count);
        return float.NaN;
    }
}
