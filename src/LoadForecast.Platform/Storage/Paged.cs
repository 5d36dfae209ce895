namespace LoadForecast.Platform.Storage;

/// <summary>Which part of a list is shown. A number beyond either end gives the first or the last page.</summary>
public sealed record Paging(int Total, int Size, int Asked)
{
    public int Pages => Math.Max(1, (Total + Size - 1) / Size);

    /// <summary>Counted from 1.</summary>
    public int Page => Math.Clamp(Asked, 1, Pages);

    public int Skipped => (Page - 1) * Size;

    public IEnumerable<T> Of<T>(IEnumerable<T> all) => all.Skip(Skipped).Take(Size);
}

public sealed record Paged<T>(IReadOnlyList<T> Items, Paging Paging);
