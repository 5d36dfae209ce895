using LoadForecast.Core.Customers;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>The meters of a data version that has readings, with their attributes and rulings. It holds no readings, and threads may share it.</summary>
public sealed class MeterBook
{
    private readonly Dictionary<string, Dictionary<string, string>> _attributes;

    private MeterBook(
        DataVersion version,
        VersionReadings readings,
        Roster roster,
        Dictionary<string, Dictionary<string, string>> attributes,
        Rulings rulings
    )
    {
        Version = version;
        Grid = version.Grid!.Value;
        Readings = readings;
        Roster = roster;
        _attributes = attributes;
        Rulings = rulings;
    }

    public DataVersion Version { get; }

    public TimeGrid Grid { get; }

    public VersionReadings Readings { get; }

    public Roster Roster { get; }

    public Rulings Rulings { get; }

    /// <summary>The meters that have supply dates or an annual use, but no readings yet.</summary>
    public IReadOnlyList<Meter> Unread => field ??= FindUnread();

    /// <param name="only">To know of one meter alone.</param>
    public static async Task<MeterBook> ReadAsync(
        PlatformDb db,
        DataVersion version,
        CancellationToken cancellation,
        string? only = null
    )
    {
        var readings = await VersionReadings.OfAsync(db, version.PortfolioId, version.Number, cancellation);
        return new MeterBook(
            version,
            readings,
            await readings.RosterAsync(db, cancellation, only),
            await VersionedData.AttributesAsync(db, version.PortfolioId, version.Number, cancellation),
            await db.ReadRulingsAsync(version, cancellation)
        );
    }

    /// <summary>With its attributes, and without readings.</summary>
    public Meter Describe(string id) =>
        _attributes.TryGetValue(id, out var own) ? new Meter(id, default) { Attributes = own } : new Meter(id, default);

    /// <summary>The unread customers go with the last partition, where their readings are likeliest to arrive.</summary>
    public IReadOnlyList<Meter> UnreadIn(int partition) => partition == Roster.Partitions[^1] ? Unread : [];

    /// <summary>
    /// Some meters of one partition, each decoded as it is reached. They have at least their readings of some steps. If those are
    /// <see cref="StepRange.All"/>, a meter without any in the channel is left out.
    /// </summary>
    public async Task<IEnumerable<SentMeter>> SentAsync(
        PlatformDb db,
        IEnumerable<string> ids,
        StepRange steps,
        CancellationToken cancellation
    )
    {
        string[] some = [.. ids];
        ILookup<int, Layer> layers = await Readings.LayersAsync(
            db,
            some.Select(id => Roster.Numbers[id]),
            steps,
            Grid,
            cancellation
        );
        return from id in some
            let all = Layer.Flatten(id, Grid, layers[Roster.Numbers[id]])
            let whole = all.Whole(Version.Channel)
            let readings = steps == StepRange.All ? whole : whole.Between(steps.First, steps.End)
            where steps != StepRange.All || !readings.Kwh.IsEmpty
            select new SentMeter(all, readings, Describe(id) with { Load = readings.Kwh });
    }

    private Meter[] FindUnread()
    {
        Meter[] contracted =
        [
            .. _attributes.Keys.Where(id => !Roster.Numbers.ContainsKey(id)).Select(Describe).Where(meter => meter.IsContracted),
        ];
        if (contracted is [])
        {
            return [];
        }

        // Attributes that came before the readings could not be checked against their ids.
        IEnumerable<string> misspelt = LookAlikeIds
            .Among(contracted.Select(meter => meter.Id), Roster.Ids)
            .Select(pair => pair.Listed);
        return [.. contracted.ExceptBy(misspelt, meter => meter.Id)];
    }
}
