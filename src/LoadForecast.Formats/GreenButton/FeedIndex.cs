namespace LoadForecast.Formats.GreenButton;

/// <summary>The entries of one type, to be found from those that belong to them. Feeds link in several ways, and in no fixed order.</summary>
internal sealed class FeedIndex
{
    private readonly FeedEntry[] _all;
    private readonly Dictionary<string, FeedEntry> _bySelf = [],
        _byLink = [];

    public FeedIndex(IEnumerable<FeedEntry> entries, string type)
    {
        _all = [.. entries.Where(entry => entry.Type == type)];
        foreach (FeedEntry entry in _all.Where(entry => entry.Self is not null))
        {
            _bySelf[entry.Self!] = entry;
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

    public FeedEntry? For(FeedEntry other)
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
