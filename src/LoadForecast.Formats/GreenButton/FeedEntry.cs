using System.Globalization;
using System.Xml;
using LoadForecast.Core;
using LoadForecast.Formats.Files;

namespace LoadForecast.Formats.GreenButton;

/// <summary>An interval reading as written: Unix seconds, seconds, and a value before its multiplier.</summary>
/// <param name="IsEstimated">Null if it states no quality.</param>
/// <param name="Part">The tariff or tier that it names for itself, if any.</param>
internal record struct FeedReading(
    double Start,
    double Seconds,
    double Value,
    bool? IsEstimated,
    int Line,
    int Column,
    string Part = ""
);

/// <summary>An ESPI resource with the links of its Atom entry, and the little of its content that is needed.</summary>
internal sealed class FeedEntry
{
    private const int DeepestElement = 40;

    // The resources of one Atom entry share these.
    private List<(string? Relation, string Target)> _links = [];

    /// <summary>UsagePoint, MeterReading, ReadingType, IntervalBlock or another.</summary>
    public string? Type { get; private set; }

    public int Line { get; private init; }

    public string? Self => _links.Find(link => link.Relation == "self").Target;

    /// <summary>Its other links: up and related.</summary>
    public IEnumerable<(string? Relation, string Target)> Links => _links.Where(link => link.Relation != "self");

    /// <summary>The values of a ReadingType, a usage point's kind of service, or what a block says of itself.</summary>
    public Dictionary<string, string> Fields { get; } = [];

    public List<FeedReading> Readings { get; } = [];

    /// <summary>Edited by hand, estimated in two ways, or forecast. Some senders write a word instead of the code.</summary>
    public static bool IsEstimate(string? quality) =>
        quality is "7" or "8" or "9" or "12" || quality?.StartsWith("estim", StringComparison.OrdinalIgnoreCase) == true;

    public static List<FeedEntry> ReadAll(SourceFile file)
    {
        using StreamReader text = TextFile.Open(file);
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        try
        {
            // Without a DTD there are no entities, so nothing can be expanded or fetched.
            using var xml = XmlReader.Create(
                text,
                new XmlReaderSettings
                {
                    DtdProcessing = DtdProcessing.Prohibit,
                    XmlResolver = null,
                    IgnoreWhitespace = true,
                }
            );
            return Read(xml, file.Name);
        }
        catch (XmlException cause)
        {
            throw new InputException(
                cause.Message.Contains("DTD", StringComparison.Ordinal)
                    ? $"{file.Name} has a DOCTYPE, which Green Button files do not have and whose entities are never resolved. Remove it."
                    : $"{file.Name}, line {cause.LineNumber}, column {cause.LinePosition}: the XML is damaged or cut short. Download it again.",
                cause
            );
        }
    }

    private static List<FeedEntry> Read(XmlReader xml, string name)
    {
        List<FeedEntry> entries = [];
        var place = (IXmlLineInfo)xml;
        var path = new string[DeepestElement];
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                path[
                    xml.Depth < DeepestElement
                        ? xml.Depth
                        : throw new XmlException(null, null, place.LineNumber, place.LinePosition)
                ] = xml.LocalName;
                if (xml.LocalName == "entry")
                {
                    entries.Add(new FeedEntry { Line = place.LineNumber });
                }
                else if (xml.LocalName is "UsagePoint" or "MeterReading" or "ReadingType" or "IntervalBlock")
                {
                    bool isInEntry = path.AsSpan(0, xml.Depth).Contains("entry");
                    if (!isInEntry || entries[^1].Type is not null)
                    {
                        entries.Add(new FeedEntry { Line = place.LineNumber, _links = isInEntry ? entries[^1]._links : [] });
                    }

                    entries[^1].Type = xml.LocalName;
                }
                else if (entries.Count > 0 && xml.Depth > 0)
                {
                    entries[^1].TakeElement(xml, path[xml.Depth - 1], place);
                }
            }
            else if (
                xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA
                && entries.Count > 0
                && xml.Depth > 1
                && !entries[^1].TakeText(path[xml.Depth - 2], path[xml.Depth - 1], xml.Value.Trim())
            )
            {
                throw new InputException(
                    $"{name}, line {place.LineNumber}, column {place.LinePosition}: {InputException.Quote(xml.Value)} is not a usable number. Download the file again."
                );
            }
        }

        return entries;
    }

    private void TakeElement(XmlReader xml, string parent, IXmlLineInfo place)
    {
        switch (parent, xml.LocalName)
        {
            case ("entry", "link") when xml.GetAttribute("href")?.Trim().TrimEnd('/') is { } target:
                _links.Add((xml.GetAttribute("rel"), target));
                break;
            case ("content", _):
                Type ??= xml.LocalName;
                break;
            case ("IntervalBlock", "IntervalReading"):
                Readings.Add(new FeedReading(double.NaN, 0, double.NaN, null, place.LineNumber, place.LinePosition));
                break;
        }
    }

    // False if it should be a number and is not.
    private bool TakeText(string parent, string name, string text)
    {
        if (parent is "ReadingType" or "ServiceCategory" or "interval")
        {
            Fields[name] = text;
        }

        if (Readings is not [.., var reading])
        {
            return true;
        }

        double number =
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) && Math.Abs(parsed) < 1e15
                ? parsed
                : double.NaN;
        Readings[^1] = (parent, name) switch
        {
            ("timePeriod", "start") => reading with { Start = number },
            ("timePeriod", "duration") => reading with { Seconds = number },
            ("IntervalReading", "value") => reading with { Value = number },
            ("ReadingQuality", "quality") or ("IntervalReading", "readingQuality") => reading with
            {
                IsEstimated = reading.IsEstimated == true || IsEstimate(text),
            },
            ("IntervalReading", "tou" or "consumptionTier" or "cpp") when number > 0 && reading.Part.Length < 100 => reading with
            {
                Part = $"{reading.Part} {name} {number}",
            },
            _ => reading,
        };
        return !double.IsNaN(number)
            || (parent, name) is not (("timePeriod", "start" or "duration") or ("IntervalReading", "value"));
    }
}
