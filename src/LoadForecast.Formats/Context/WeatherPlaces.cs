using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Context;

/// <summary>Reads where each row of a weather table is.</summary>
internal sealed class WeatherPlaces
{
    private const int LongestName = 100;

    private static readonly string[] Fillers = [.. "weather name id code no nr number deg degrees dd geo n e x y".Split(' ')];

    private readonly Table _table;
    private readonly Column? _name;
    private readonly Column? _latitude;
    private readonly Column? _longitude;

    // The first spelling of a name is kept, as one string for all its rows.
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);

    public WeatherPlaces(Table table)
    {
        _table = table;
        _name = Find(ColumnRole.Location, table);
        _latitude = Find(ColumnRole.Latitude, table);
        _longitude = Find(ColumnRole.Longitude, table);
    }

    /// <summary>A place that has only coordinates is named by them.</summary>
    public (string Name, Coordinates? At) Of(Rows row)
    {
        Coordinates? at = CoordinatesOf(row);
        string name = MeterIds.In(row[_name?.Index ?? -1]).ToString();
        if (name == "" && at is { } place)
        {
            name = string.Create(CultureInfo.InvariantCulture, $"{place.Latitude:0.####}, {place.Longitude:0.####}");
        }

        if (_names.TryGetValue(name, out string? known))
        {
            return (known, at);
        }

        _names.Add(name);
        return name.Length > LongestName || name.Any(char.IsControl)
            ? throw _table.Fault(
                row,
                _name!.Index,
                $"{InputException.Quote(name)} cannot be a location's name. Use up to {LongestName} printable characters."
            )
            : (name, at);
    }

    private static Column? Find(ColumnRole role, Table table)
    {
        string[] headings = Vocabulary.WeatherHeadings(role);
        int Rank(Column column) =>
            Array.IndexOf(
                headings,
                column.Label.Words is [var only] ? only : string.Join(' ', column.Label.Words.Except(Fillers))
            );
        Column? found = Array.Find(table.Columns, column => column.Role == role)
            ?? table
                .Columns.Where(column => column.Role is null && Rank(column) >= 0)
                .OrderBy(column => (Rank(column), !column.Label.Words.Contains("name")))
                .FirstOrDefault();
        found?.Role = role;
        return found;
    }

    private Coordinates? CoordinatesOf(Rows row)
    {
        if (
            _latitude is null
            || _longitude is null
            || NumberParser.IsMissing(row[_latitude.Index])
            || NumberParser.IsMissing(row[_longitude.Index])
        )
        {
            return null;
        }

        // Degrees have no thousands, so either mark is a decimal one.
        double Degrees(Column column, int most) =>
            double.TryParse(
                row[column.Index].TrimStart('\'').TrimEnd('°').ToString().Replace(',', '.').Replace('\u2212', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double degrees
            )
            && Math.Abs(degrees) <= most
                ? degrees
                : throw _table.Fault(
                    row,
                    column.Index,
                    $"{InputException.Quote(row[column.Index])} is not a {column.Role.ToString()!.ToLowerInvariant()}. Write it in decimal degrees, negative to the south and west."
                );

        // Weather models count longitudes from 0 to 360.
        double north = Degrees(_latitude, 90);
        double east = Degrees(_longitude, 360);
        return new Coordinates(north, Math.Abs(east) > 180 ? Math.Round(Math.IEEERemainder(east, 360), 8) : east);
    }
}
