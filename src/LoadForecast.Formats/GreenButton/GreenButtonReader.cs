using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Files;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.GreenButton;

/// <summary>Green Button: ESPI resources in an Atom feed.</summary>
internal static class GreenButtonReader
{
    private const long Year2100 = 4_102_444_800;

    public static StreamSet Read(SourceFile file, FileReport report)
    {
        List<FeedEntry> entries = FeedEntry.ReadAll(file);
        if (!entries.Exists(entry => entry.Type is "UsagePoint" or "MeterReading" or "IntervalBlock"))
        {
            throw new InputException(
                $"{file.Name} is XML, but has no Green Button usage data. Download the usage data, or supply CSV."
            );
        }

        report.Format ??= "Green Button XML";
        var streams = new StreamSet(file.Name, (line, _) => $"{file.Name}, line {line}") { ExpectsRevisions = true };
        FeedIndex points = new(entries, "UsagePoint");
        FeedIndex readings = new(entries, "MeterReading");
        FeedIndex types = new(entries, "ReadingType");
        Dictionary<FeedEntry, string> ids = Ids([.. entries.Where(entry => entry.Type == "UsagePoint")]);
        Dictionary<ReadingType, StreamKind> kinds = [];
        if (points.GoesByOrder || types.GoesByOrder)
        {
            report.Warn(
                "Its readings have no links, so their meters and units were told by the order of the entries. Check the totals."
            );
        }

        foreach (FeedEntry block in entries.Where(entry => entry.Readings.Count > 0))
        {
            FeedEntry? meterReading = readings.For(block, null);
            FeedEntry? point = points.For(block, meterReading);

            // Some senders leave out the other resources, and name the unit and the meter in the block.
            FeedEntry? type = types.IsEmpty || block.Fields.ContainsKey("unitOfMeasure") ? block : types.For(block, meterReading);
            string? id = block.Fields.GetValueOrDefault("servicePointId") ?? (point is null ? null : ids[point]);
            if (type is null || (id is null && ids.Count > 0))
            {
                string missing = type is null ? "ReadingType" : "UsagePoint";
                throw new InputException(
                    $"{file.Name}, line {block.Line}: these readings are not linked to a {missing}, so their meter or unit is unknown. Download the whole file again."
                );
            }

            List<DataStream> meter = id is null or "" ? streams.UnnamedMeter() : streams.Meter(id, (point ?? block).Line, 0);
            var sort = ReadingType.Of(type, point);
            foreach (
                IGrouping<string, FeedReading> part in block.Readings.GroupBy(reading => sort.Parts == "" ? reading.Part : "")
            )
            {
                ReadingType own = sort with { OwnPart = part.Key };
                StreamKind kind = kinds.TryGetValue(own, out StreamKind? known)
                    ? known
                    : kinds[own] = own.Kind(type.Line, report);
                Add(part, type, StreamSet.Of(meter, kind), streams);
            }
        }

        return streams;
    }

    // A usage point's number may be unique only within its customer.
    private static Dictionary<FeedEntry, string> Ids(FeedEntry[] points)
    {
        string[] Path(FeedEntry point) => (point.Self ?? "").Split('/');
        bool clash = points.DistinctBy(point => point.Self).CountBy(point => Path(point)[^1]).Any(id => id.Value > 1);
        // Several without links can be told apart only by their places.
        return points
            .Index()
            .ToDictionary(
                each => each.Item,
                each =>
                    each.Item is var point && point.Self is null && points.Length > 1 ? $"usage point {each.Index + 1}"
                    : clash && Path(point) is [.., var customer, _, var id] ? $"{customer}-{id}"
                    : Path(point)[^1]
            );
    }

    private static void Add(IEnumerable<FeedReading> readings, FeedEntry type, DataStream stream, StreamSet streams)
    {
        int Field(string name) =>
            int.TryParse(type.Fields.GetValueOrDefault(name), CultureInfo.InvariantCulture, out int value) ? value : 0;
        bool areEstimates = FeedEntry.IsEstimate(type.Fields.GetValueOrDefault("defaultQuality"));
        int power = Math.Clamp(Field("powerOfTenMultiplier"), -12, 12);
        foreach (FeedReading reading in readings)
        {
            double seconds =
                reading.Seconds > 0 ? reading.Seconds : Math.Max(Field("intervalLength"), Field("secondsPerInterval"));
            double value = power < 0 ? reading.Value / Math.Pow(10, -power) : reading.Value * Math.Pow(10, power);
            int? start = reading.Start is > 0 and < Year2100
                ? (seconds > 3600 ? (int)(reading.Start / 60) : Reading.NearestMinute((long)reading.Start))
                : null;
            if (start is null || seconds is < 0 or (> 0 and < 50) or > Year2100 || Math.Abs(value) > 1e15)
            {
                throw new InputException(
                    $"{streams.Name}, line {reading.Line}, column {reading.Column}: the reading needs a start on a full minute from 1970 to 2099, a duration in whole minutes and a usable value. Download the file again."
                );
            }

            streams.Add(
                stream,
                new Reading(
                    start.Value,
                    Clock.Utc,
                    (int)Math.Round(seconds / 60),
                    value,
                    new Mark(reading.IsEstimated ?? areEstimates ? Remarks.Estimated : Remarks.None, 0),
                    reading.Line
                )
            );
        }
    }
}
