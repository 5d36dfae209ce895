using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Quality;

public enum RulingKind
{
    Accepted,
    Abnormal,
}

/// <summary>A person's word on some days' readings: that suspect ones are real, or that the period is abnormal. It names no meter.</summary>
public sealed class Ruling : TenantOwned
{
    public const int LongestNote = 200;

    private static readonly StoredFormat Format = new("list of accepted readings", "LFAC", 1);

    public required Guid PortfolioId { get; init; }

    public required RulingKind Kind { get; init; }

    public required DateOnly FirstDay { get; init; }

    public required DateOnly LastDay { get; init; }

    /// <summary>What was accepted, or the name of the abnormal period.</summary>
    [MaxLength(LongestNote)]
    public required string Note { get; init; }

    /// <summary>Which readings were accepted. Null for an abnormal period.</summary>
    public byte[]? Acceptances { get; init; }

    /// <summary>The number of the first data version in which it counts, so that earlier runs keep what they saw.</summary>
    public int FromVersion { get; set; }

    /// <summary>The number of the first one in which it no longer does.</summary>
    public int? WithdrawnBy { get; set; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public DateInterval Days => new(LocalDate.FromDateOnly(FirstDay), LocalDate.FromDateOnly(LastDay));

    internal static byte[] Encode(IReadOnlyList<Acceptance> acceptances) => Format.WriteJson(acceptances);

    internal Acceptance[] ReadAcceptances() => Acceptances is null ? [] : Format.ReadJson<Acceptance[]>(Acceptances);
}
