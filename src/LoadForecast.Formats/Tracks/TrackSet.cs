using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tracks;

/// <summary>What every reader makes of one file or sheet: each meter's tracks, and what their times mean.</summary>
/// <param name="place">Names a line and column for messages.</param>
internal sealed partial class TrackSet(string name, Func<int, int, string> place)
{
    /// <summary>The key of a meter that the file does not name.</summary>
    public const string Unnamed = "";

    private long _readings;

    public string Name => name;

    public Dictionary<string, List<Track>> Meters { get; } = [];

    /// <summary>The zone of the times that are not UTC.</summary>
    public DateTimeZone? Zone { get; set; }

    public StampSide Stamps { get; set; }

    /// <summary>The number of a day's first slot, and how long a slot is.</summary>
    public (int First, int Minutes) Slots { get; set; }

    /// <summary>Whether its standard says how repeated readings revise one another, so that many of them are no sign of a misreading.</summary>
    public bool ExpectsRevisions { get; init; }

    public string Place(int line, int column) => place(line, column);

    /// <summary>An apostrophe in front is how an id is kept from becoming a number or a formula.</summary>
    public List<Track> Meter(ReadOnlySpan<char> id, int line, int column)
    {
        id = id is ['\'', _, ..] ? id[1..] : id;
        var byId = Meters.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!id.IsEmpty && byId.TryGetValue(id, out List<Track>? tracks))
        {
            return tracks;
        }

        // Pasted text brings spaces that look like the plain one.
        if (id.ContainsAny('\u00a0', '\u202f'))
        {
            return Meter(id.ToString().Replace('\u00a0', ' ').Replace('\u202f', ' '), line, column);
        }

        return Fault(id) is { } fault ? throw new InputException($"{place(line, column)}: {fault}")
            : Meters.Count < FileLimits.Meters ? byId[id] = []
            : throw new InputException(
                $"{place(line, column)}: there are over {FileLimits.Meters:N0} meters. Check that this column holds meter ids, or split the file."
            );
    }

    public List<Track> UnnamedMeter() => Meters.TryGetValue(Unnamed, out List<Track>? tracks) ? tracks : Meters[Unnamed] = [];

    public static Track Of(List<Track> meter, TrackKind kind)
    {
        for (int i = meter.Count - 1; i >= 0; i--)
        {
            if (meter[i].Kind == kind)
            {
                return meter[i];
            }
        }

        meter.Add(new Track(kind));
        return meter[^1];
    }

    public void Add(Track track, in Reading reading)
    {
        track.Add(reading);
        if (++_readings > FileLimits.Readings)
        {
            throw new InputException($"{name} has over {FileLimits.Readings:N0} readings. Split it by month or by meter.");
        }
    }

    /// <summary>Why the text cannot be a meter's id, or null if it can.</summary>
    public static string? Fault(ReadOnlySpan<char> id) =>
        id.Length is 0 or > MeterReadings.LongestId || id is Core.Readings.Meter.TotalId || id.ToString().Any(char.IsControl)
            ? $"{InputException.Quote(id)} cannot be a meter's id. Use 1 to {MeterReadings.LongestId} printable characters, other than {Core.Readings.Meter.TotalId}."
        : Rounded().IsMatch(id)
            ? $"a spreadsheet has rounded the meter id to {InputException.Quote(id)}, so meters may have run together. Use the original file, or format the column as text."
        : null;

    [GeneratedRegex(@"^\d([.,]\d+)?E\+\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex Rounded();
}
