using System.Data.SqlTypes;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Tests;

public class IdTests
{
    [Fact]
    public void New_ids_sort_last_in_every_database()
    {
        Guid[] ids = [.. Enumerable.Range(0, 20_000).Select(_ => NewRow().Id)];
        Thread.Sleep(5);
        string later = $"{NewRow().Id}";

        // SqlGuid compares as SQL Server does. The other two go by the text, which starts with the millisecond.
        Assert.Equal(ids, ids.Reverse().OrderBy(id => new SqlGuid(id)));
        Assert.All(ids, id => Assert.True(string.CompareOrdinal($"{id}", later) < 0));
        Assert.All(ids, id => Assert.Equal(7, id.Version));
    }

    [Fact]
    public void Ids_that_are_made_at_once_differ_in_their_counts()
    {
        IEnumerable<string> counts = ParallelEnumerable.Range(0, 100_000).Select(_ => $"{NewRow().Id}"[^12..]);

        Assert.Equal(100_000, counts.Distinct().Count());
    }

    private static FileChunk NewRow() =>
        new()
        {
            FileId = Guid.Empty,
            Position = 0,
            Data = [],
        };
}
