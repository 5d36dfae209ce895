using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>A demand-response programme over one portfolio.</summary>
public sealed class Programme : TenantOwned
{
    public const int LongestName = 100;

    public required Guid PortfolioId { get; init; }

    [MaxLength(LongestName)]
    public required string Name { get; set; }

    /// <summary>Its <see cref="ProgrammeTerms"/>.</summary>
    public required byte[] Terms { get; set; }

    /// <summary>Rises with each change, so that nobody overwrites one that they have not seen.</summary>
    [ConcurrencyCheck]
    public int Revision { get; set; }

    public ProgrammeTerms ReadTerms() => ProgrammeTerms.Load(Terms);
}

public sealed record ProgrammeTerms(ProgrammeRules Rules)
{
    private static readonly StoredFormat Format = new("programme", "LFPT", 1);

    /// <summary>The method by which its events are reported.</summary>
    public string Baseline { get; init; } = BaselineMethod.Recommended;

    /// <summary>Those that differ from the defaults, as <see cref="BaselineSettings"/> takes them.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    public static ProgrammeTerms Load(byte[] bytes) => Format.ReadJson<ProgrammeTerms>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public bool MeasuresLike(ProgrammeTerms other) =>
        Baseline == other.Baseline && Settings.ToHashSet().SetEquals(other.Settings);
}
