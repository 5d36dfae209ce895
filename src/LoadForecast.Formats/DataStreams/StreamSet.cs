using LoadForecast.Core;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Tables;
using NodaTime;

namespace LoadForecast.Formats.DataStreams;

/// <summary>What every reader makes of one file or sheet: each meter's streams, and what their times mean.</summary>
/// <param name="place">Names a line and column for messages.</param>
internal sealed class StreamSet(string name, Func<int, int, string> place)
{
    /// <summary>The key of a meter that the file does not name.</summary>
    public const string Unnamed = "";

    private readonly Recurring<List<DataStream>> _byCell = new(FileLimits.Meters);

    public string Name => name;

    public Dictionary<string, List<DataStream>> Meters { get; } = [];

    /// <summary>The zone of the times that are not UTC.</summary>
    public DateTimeZone? Zone { get; set; }

    public StampSide Stamps { get; set; }

    /// <summary>The number of a day's first slot, and how long a slot is.</summary>
    public (int First, int Minutes) Slots { get; set; }

    /// <summary>Whether its standard says how repeated readings revise one another, so that many of them are no sign of a misreading.</summary>
    public bool ExpectsRevisions { get; init; }

    /// <summary>Whether a meter may have several registers with the same label, so that readings for the same time add up.</summary>
    public bool RepeatsAddUp { get; init; }

    public long Readings { get; private set; }

    public string Place(int line, int column) => place(line, column);

    public List<DataStream> Meter(ReadOnlySpan<char> cell, int line, int column) =>
        _byCell.Find(cell) ?? _byCell.Add(cell, WithId(MeterIds.In(cell), line, column));

    public List<DataStream> UnnamedMeter() =>
        Meters.TryGetValue(Unnamed, out List<DataStream>? streams) ? streams : Meters[Unnamed] = [];

    public static DataStream Of(List<DataStream> meter, StreamKind kind)
    {
        for (int i = meter.Count - 1; i >= 0; i--)
        {
            if (meter[i].Kind == kind)
            {
                return meter[i];
            }
        }

        meter.Add(new DataStream(kind));
        return meter[^1];
    }

    public void Add(DataStream stream, in Reading reading)
    {
        stream.Add(reading);
        if (++Readings > FileLimits.Readings)
        {
            throw TooManyReadings();
        }
    }

    private InputException TooManyReadings() =>
        new($"{name} has over {FileLimits.Readings:N0} readings. Split it by month or by meter.");

    private List<DataStream> WithId(ReadOnlySpan<char> id, int line, int column)
    {
        var byId = Meters.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!id.IsEmpty && byId.TryGetValue(id, out List<DataStream>? streams))
        {
            return streams;
        }

        return MeterIds.Fault(id) is { } fault ? throw new InputException($"{place(line, column)}: {fault}")
            : Meters.Count < FileLimits.Meters ? byId[id] = []
            : throw new InputException(
                $"{place(line, column)}: there are over {FileLimits.Meters:N0} meters. Check that this column holds meter ids, or split the file."
            );
    }
}
