namespace LoadForecast.Formats.GreenButton;

/// <summary>The entries of one type, to be found from those that belong to them. Feeds link in several ways, and in no fixed order.</summary>
internal sealed class FeedIndex
{
    private readonly FeedEntry[] _all;
    private readonly Dictionary<string, FeedEntry> _bySelf = [];
    private readonly Dictionary<string, FeedEntry> _byLink = [];

    // In a feed without links, only the order tells what belongs together.
    private readonly Dictionary<FeedEntry, FeedEntry> _byOrder = [];

    public FeedIndex(List<FeedEntry> entries, string type)
    {
        _all = [.. entries.Where(entry => entry.Type == type)];
        foreach (FeedEntry entry in _all.Where(entry => entry.Self is not null))
        {
            _bySelf[entry.Self!] = entry;
        }

        if (_all.Length > 1 && entries.TrueForAll(entry => entry.Readings is [] || (entry.Self is null && !entry.Links.Any())))
        {
            // A resource stands before its readings, unless the feed's first readings have none before them.
            bool comesFirst = entries.IndexOf(_all[0]) < entries.FindIndex(entry => entry.Readings is not []);
            FeedEntry? nearest = null;
            foreach (FeedEntry entry in comesFirst ? entries : Enumerable.Reverse(entries))
            {
                nearest = entry.Type == type ? entry : nearest;
                if (nearest is not null && entry.Readings is not [])
                {
                    _byOrder[entry] = nearest;
                }
            }
        }

        // A link that several entries have, such as one to their own collection, leads to none of them.
        foreach (
            var link in _all.SelectMany(
                    entry => entry.Links.Select(link => link.Target).Distinct(),
                    (entry, target) => (entry, target)
                )
                .GroupBy(link => link.target)
                .Where(link => link.Count() == 1)
        )
        {
            _byLink[link.Key] = link.Single().entry;
        }
    }

    public bool IsEmpty => _all is [];

    public bool GoesByOrder => _byOrder.Count > 0;

    /// <summary>The one for a block of readings, which may be linked through its MeterReading.</summary>
    public FeedEntry? For(FeedEntry block, FeedEntry? meterReading) =>
        _byOrder.GetValueOrDefault(block) ?? For(meterReading ?? block);

    private FeedEntry? For(FeedEntry other)
    {
        string[] own =
        [
            .. other.Links.Where(link => link.Relation == "up").Select(link => link.Target).Prepend(other.Self ?? ""),
        ];
        return other
            .Links.Select(link => _bySelf.GetValueOrDefault(link.Target))
            .Concat(own.Select(_byLink.GetValueOrDefault))
            .Concat(Parents(other.Self ?? "").Select(_bySelf.GetValueOrDefault))
            .FirstOrDefault(found => found is not null)
            ?? (_all is [var only] ? only : null);
    }

    private static IEnumerable<string> Parents(string path)
    {
        for (int level = 0; level < 4 && path.LastIndexOf('/') is > 0 and var slash; level++)
        {
            yield return path = path[..slash];
        }
    }
}
