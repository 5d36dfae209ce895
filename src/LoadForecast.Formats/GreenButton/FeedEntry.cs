using System.Globalization;
using System.Xml;
using LoadForecast.Core;
using LoadForecast.Formats.Files;

namespace LoadForecast.Formats.GreenButton;

/// <summary>An interval reading as written: Unix seconds, seconds, and a value before its multiplier.</summary>
internal record struct FeedReading(double Start, double Seconds, double Value, bool IsEstimated, int Line, int Column);

/// <summary>An Atom entry with the little of its ESPI content that is needed.</summary>
internal sealed class FeedEntry
{
    private const int DeepestElement = 40;

    /// <summary>UsagePoint, MeterReading, ReadingType, IntervalBlock or another.</summary>
    public string? Type { get; private set; }

    public int Line { get; private init; }

    public string? Self { get; private set; }

    /// <summary>Its other links: up and related.</summary>
    public List<(string? Relation, string Target)> Links { get; } = [];

    /// <summary>The values of a ReadingType, or a usage point's kind of service.</summary>
    public Dictionary<string, string> Fields { get; } = [];

    public List<FeedReading> Readings { get; } = [];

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
        (var place, var path) = ((IXmlLineInfo)xml, new string[DeepestElement]);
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
                if (xml.GetAttribute("rel") is "self")
                {
                    Self = target;
                }
                else
                {
                    Links.Add((xml.GetAttribute("rel"), target));
                }

                break;
            case ("content", _):
                Type ??= xml.LocalName;
                break;
            case ("IntervalBlock", "IntervalReading"):
                Readings.Add(new FeedReading(double.NaN, 0, double.NaN, false, place.LineNumber, place.LinePosition));
                break;
        }
    }

    // False if it should be a number and is not.
    private bool TakeText(string parent, string name, string text)
    {
        if (parent is "ReadingType" or "ServiceCategory")
        {
            Fields[name] = text;
        }

        if (
            Readings.Count == 0
            || (parent, name)
                is not (("timePeriod", "start" or "duration") or ("IntervalReading", "value") or ("ReadingQuality", "quality"))
        )
        {
            return true;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        Readings[^1] = name switch
        {
            "start" => Readings[^1] with { Start = number },
            "duration" => Readings[^1] with { Seconds = number },
            "value" => Readings[^1] with { Value = number },

            // Edited by hand, estimated in two ways, or forecast.
            _ => Readings[^1] with { IsEstimated = Readings[^1].IsEstimated || number is 7 or 8 or 9 or 12 },
        };
        return name == "quality" || (isNumber && Math.Abs(number) < 1e15);
    }
}
