using LoadForecast.Core;
using LoadForecast.Core.Phasors;
using NodaTime;

namespace LoadForecast.Formats.Phasors;

/// <summary>Tables joined on time. Sample 0 is the earliest row of any, and a sample that a table lacks is missing in its channels.</summary>
public sealed class JoinedRecording
{
    private const int MostSamples = 100_000_000;
    private const int MostSamplesPerRow = 20;

    private readonly List<PhasorTable> _tables;

    // For each table and column, its place among the channels, or -1.
    private readonly Dictionary<PhasorTable, int[]> _places = [];
    private readonly long _origin;
    private readonly double _period;

    internal JoinedRecording(List<PhasorTable> tables)
    {
        _tables = tables;
        _origin = tables.Min(table => table.First);
        _period = tables.Min(table => SampleGrid.Period(table.Steps)) ?? NodaConstants.NanosecondsPerSecond;
        PhasorTable[][] sources = Sources(tables);
        Check(sources);
        Channels = ChannelsOf(sources);
        Timing = new RecordingTiming(
            (int)tables.Max(table => Numbered(table).Last().Sample) + 1,
            tables.All(table => table.Clock == ClockKind.Count) ? null : _period / NodaConstants.NanosecondsPerSecond,
            tables[0].Clock == ClockKind.Calendar ? DateTime.UnixEpoch.AddTicks(_origin / NodaConstants.NanosecondsPerTick) : null
        );
    }

    public IReadOnlyList<PhasorChannel> Channels { get; }

    public RecordingTiming Timing { get; }

    /// <summary>A value for each channel, or NaN. Of two rows for one sample, the later counts.</summary>
    public IEnumerable<double[]> Samples()
    {
        List<(int[] Places, IEnumerator<(long Sample, double[] Values)> Row)> cursors =
        [
            .. _tables.Select(table => (_places[table], Numbered(table).Append((long.MaxValue, [])).GetEnumerator())),
        ];
        cursors.ForEach(cursor => cursor.Row.MoveNext());
        for (int sample = 0; sample < Timing.Samples; sample++)
        {
            double[] joined = [.. Enumerable.Repeat(double.NaN, Channels.Count)];
            foreach ((int[] places, IEnumerator<(long Sample, double[] Values)> row) in cursors)
            {
                for (; row.Current.Sample <= sample; row.MoveNext())
                {
                    foreach ((int place, double value) in places.Zip(row.Current.Values).Where(cell => cell.First >= 0))
                    {
                        joined[place] = double.IsNaN(value) ? joined[place] : value;
                    }
                }
            }

            yield return joined;
        }
    }

    // Tables with the same columns, of which one starts when the other has ended, are parts of one source.
    private static PhasorTable[][] Sources(List<PhasorTable> tables)
    {
        List<List<PhasorTable>> sources = [];
        foreach (PhasorTable table in tables.OrderBy(table => table.First))
        {
            List<PhasorTable>? earlier = sources.Find(source =>
                source[^1].Last < table.First
                && source[^1].Columns.Select(column => column.Name).SequenceEqual(table.Columns.Select(column => column.Name))
            );
            if (earlier is null)
            {
                sources.Add([table]);
            }
            else
            {
                earlier.Add(table);
            }
        }

        return [.. sources.OrderBy(source => tables.IndexOf(source[0])).Select(source => source.ToArray())];
    }

    private IEnumerable<(long Sample, double[] Values)> Numbered(PhasorTable table)
    {
        var grid = new SampleGrid(_origin, _period);

        // The grid must hear of every row, and Select would skip all but one for Last.
        foreach ((long time, double[] values) in table.Rows())
        {
            yield return (grid.SampleAt(time), values);
        }
    }

    private void Check(PhasorTable[][] sources)
    {
        PhasorTable ended = sources.Select(source => source[^1]).MinBy(table => table.Last)!;
        PhasorTable started = sources.Select(source => source[0]).MaxBy(table => table.First)!;
        if (!sources.Any(source => source[0].First <= ended.Last && source[^1].Last >= started.First))
        {
            throw new InputException(
                $"{ended.Name} ends before {started.Name} starts. Give files that cover the same time, by the same clock."
            );
        }

        double span = (_tables.Max(table => table.Last) - _origin) / _period;
        long rows = _tables.Sum(table => table.Count);
        if (span > Math.Min(MostSamplesPerRow * rows, MostSamples))
        {
            throw new InputException(
                $"The times span {span:N0} samples, in {Wording.Count(rows, "row")}. Look for a wrong time or a long break, and split the recording there."
            );
        }
    }

    private List<PhasorChannel> ChannelsOf(PhasorTable[][] sources)
    {
        // Small angles in degrees look like radians, so those without a unit are judged together.
        bool inDegrees = _tables
            .SelectMany(table => table.Columns)
            .Any(column => column is { IsAngle: true, NamedUnit: null, ExceedsRadians: true });
        string[] names = [.. sources.SelectMany(source => source[0].Columns, (_, column) => column.Name)];
        bool namesClash = sources.Length > 1 && names.Distinct().Count() < names.Length;
        List<PhasorChannel> channels = [];
        HashSet<string> taken = [];
        foreach (PhasorTable[] source in sources)
        {
            int[] places = [.. source[0].Columns.Select(_ => -1)];
            Array.ForEach(source, table => _places[table] = places);
            foreach (
                (int index, PhasorColumn column) in source[0]
                    .Columns.Index()
                    .Where(column => source.Any(table => table.Columns[column.Index].IsNumeric))
            )
            {
                string name = namesClash ? $"{source[0].Title}:{column.Name}" : column.Name;
                places[index] = channels.Count;
                channels.Add(
                    new PhasorChannel(
                        taken.Add(name) ? name : $"{name} ({channels.Count + 1})",
                        source.Any(table => table.Columns[index].IsAngle)
                            ? column.NamedUnit ?? (inDegrees ? Quantity.Degrees : Quantity.Radians)
                            : Quantity.Magnitude
                    )
                );
            }
        }

        return channels;
    }
}
