using LoadForecast.Core.Metering;
using LoadForecast.Formats.DataStreams;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.Readings;

/// <summary>Tables that name no meter. They are months of one meter, unless they disagree about the same time.</summary>
internal sealed class UnnamedMeters
{
    // The first way of naming that keeps rivals apart is taken.
    private static readonly (Func<Part, string> IdOf, string InWords)[] Namings =
    [
        (_ => MeterFiles.DefaultId, $"it is called '{MeterFiles.DefaultId}'"),
        (part => part.Title, "each is called after its file or sheet"),
        (part => Path.GetFileName(Path.GetDirectoryName(part.Place)) ?? "", "each is called after its folder"),
        (part => part.Place[Math.Max(part.Place.Length - MeterReadings.LongestId, 0)..], "each is called after its path"),
    ];

    private readonly List<Part> _parts = [];

    public IEnumerable<MeterReadings> Readings => _parts.Select(part => part.Readings);

    public bool HasDefaultId { get; private set; }

    public void Add(string place, string title, MeterReadings readings, FileReport report) =>
        _parts.Add(new Part(place, title, readings, report));

    public MeterReadings[] TakeNamed()
    {
        (Func<Part, string> idOf, string inWords) = Namings.FirstOrDefault(naming => KeepsRivalsApart(naming.IdOf), Namings[0]);
        _parts.ForEach(part => part.Report.Assume($"No meter is named, so {inWords}.", Setting.MeterId));
        MeterReadings[] named = [.. _parts.Select(part => part.Readings with { Id = idOf(part) })];
        HasDefaultId |= named.Any(meter => meter.Id == MeterFiles.DefaultId);
        _parts.Clear();
        return named;
    }

    private bool KeepsRivalsApart(Func<Part, string> idOf) =>
        _parts
            .GroupBy(idOf, part => part.Readings)
            .All(same =>
                MeterIds.Fault(same.Key) is null
                && !same.Index().Any(one => same.Skip(one.Index + 1).Any(other => Rivalry.Between(one.Item, other).AreRivals))
            );

    private sealed record Part(string Place, string Title, MeterReadings Readings, FileReport Report);
}
