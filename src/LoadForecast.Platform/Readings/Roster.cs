using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Readings;

/// <summary>Says that an import brought a meter's first readings. It counts as that import's segments do.</summary>
public sealed class RosterEntry : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>Meters are numbered as they arrive, and keep their numbers. So partitions are stable, and only the last one grows.</summary>
    public required int Number { get; init; }

    public required Guid JobId { get; init; }

    public required int Attempt { get; init; }
}

/// <summary>The meters that have readings in a data version, with their numbers.</summary>
public sealed class Roster(IReadOnlyDictionary<string, int> numbers)
{
    /// <summary>So many meters are stored together. One meter's year is then a few megabytes to fetch.</summary>
    public const int MetersInBundle = 100;

    public const int BundlesInPartition = 20;

    public IReadOnlyDictionary<string, int> Numbers => numbers;

    /// <summary>Those that have a meter, in order.</summary>
    public IReadOnlyList<int> Partitions => field ??= [.. ByPartition.Select(partition => partition.Key).Order()];

    /// <summary>In order.</summary>
    public string[] Ids => field ??= [.. numbers.Keys.Order(StringComparer.Ordinal)];

    private ILookup<int, string> ByPartition => field ??= Ids.ToLookup(id => PartitionOf(numbers[id]));

    public static int BundleOf(int meter) => meter / MetersInBundle;

    public static int PartitionOf(int meter) => BundleOf(meter) / BundlesInPartition;

    /// <summary>In the order of the ids.</summary>
    public IEnumerable<string> IdsIn(int partition) => ByPartition[partition];
}
