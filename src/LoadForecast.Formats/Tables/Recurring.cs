namespace LoadForecast.Formats.Tables;

/// <summary>
/// Remembers what texts stand for. A sorted file repeats its last id or time, or goes through them in the same order again,
/// so the last text and the one that followed it before are tried first, and few rows need a dictionary.
/// </summary>
/// <param name="most">How many texts are kept.</param>
internal sealed class Recurring<T>(int most)
    where T : class
{
    private readonly Dictionary<string, Entry> _entries = [];
    private Entry? _last;

    public T? Find(ReadOnlySpan<char> text)
    {
        if (_last is { } last && text.SequenceEqual(last.Text))
        {
            return last.Value;
        }

        if (_last?.Next is { } next && text.SequenceEqual(next.Text))
        {
            _last = next;
            return next.Value;
        }

        return LookUp(text);
    }

    public T Add(ReadOnlySpan<char> text, T value)
    {
        if (_entries.Count < most)
        {
            var entry = new Entry(text.ToString(), value);
            _entries[entry.Text] = entry;
            MoveTo(entry);
        }

        return value;
    }

    public void Clear()
    {
        _entries.Clear();
        _last = null;
    }

    private T? LookUp(ReadOnlySpan<char> text) =>
        _entries.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out Entry? entry) ? MoveTo(entry).Value : null;

    private Entry MoveTo(Entry entry)
    {
        _last?.Next = entry;
        return _last = entry;
    }

    private sealed class Entry(string text, T value)
    {
        public string Text => text;

        public T Value => value;

        public Entry? Next { get; set; }
    }
}
