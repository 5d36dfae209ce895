using System.ComponentModel.DataAnnotations;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Groupings;

/// <summary>An assignment of a portfolio's meters to groups. It is a draft until it has a name, and runs can use it from then on.</summary>
public sealed class SavedGrouping : TenantOwned
{
    public const int LongestName = 100;

    public required Guid PortfolioId { get; init; }

    [MaxLength(LongestName)]
    public string? Name { get; set; }

    /// <summary>The databases differ on whether case matters, so uniqueness rests on this copy.</summary>
    [MaxLength(LongestName)]
    public string? NormalisedName { get; set; }

    public required GroupingKind Kind { get; init; }

    public required int? Size { get; init; }

    public required ProfileKind Profile { get; init; }

    public required string Attribute { get; init; }

    public required int DataVersion { get; init; }

    /// <summary>The last local day whose readings went into the groups and the shapes that are shown.</summary>
    public required DateOnly LastDay { get; init; }

    /// <summary>How many groups have meters. 0 until its job has succeeded.</summary>
    public int Groups { get; set; }

    public int Meters { get; set; }

    /// <summary>Meters that had too little history to be grouped.</summary>
    public int LeftOut { get; set; }

    /// <summary>How often a meter has been moved by hand.</summary>
    [ConcurrencyCheck]
    public int Moves { get; set; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public Stamp NameStamp => Stamp.Of(new { Name });

    public Stamp GroupsStamp => Stamp.Of(new { Moves });

    public GroupingRule Rule => new(Kind, Size, Profile, Attribute);

    /// <summary>
    /// The last day whose readings may have shaped the groups, by the rule or through someone who moved meters.
    /// A backtest that tests that day or an earlier one flatters itself. Null if the readings played no part.
    /// </summary>
    public DateOnly? SawLoadUntil => Rule.ReadsLoad || Moves > 0 ? LastDay : null;
}

/// <summary>A grouping's <see cref="GroupingStudy"/>. It is large, so lists leave it out.</summary>
public sealed class GroupingContent : TenantOwned
{
    public required Guid GroupingId { get; init; }

    public required byte[] Data { get; set; }
}
