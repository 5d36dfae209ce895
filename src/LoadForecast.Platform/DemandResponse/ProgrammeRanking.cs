using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>A programme's latest ranking. A new one replaces it and its candidates, and leaves all decisions alone.</summary>
public sealed class ProgrammeRanking : TenantOwned
{
    public required Guid ProgrammeId { get; init; }

    public required int DataVersion { get; init; }

    /// <summary>The day-ahead champion of the time, if there was one.</summary>
    public required Guid? ChampionId { get; init; }

    /// <summary>Its <see cref="RankingSummary"/>.</summary>
    public required byte[] Summary { get; init; }

    /// <summary>The latest <see cref="LoadForecast.DemandResponse.Targeting.Selection"/> from it, once there is one.</summary>
    public byte[]? Selection { get; set; }
}

/// <param name="Rules">As they were when it was made.</param>
/// <param name="Days">Those that were judged.</param>
/// <param name="Forecast">How many meters have their expected load from the champion.</param>
public sealed record RankingSummary(
    ProgrammeRules Rules,
    IReadOnlyList<DateOnly> Days,
    int Meters,
    int Forecast,
    double PotentialKw,
    string? Note
)
{
    private static readonly StoredFormat Format = new("ranking", "LFRK", 1);

    public static RankingSummary Load(byte[] bytes) => Format.ReadJson<RankingSummary>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}

/// <summary>A ranking's <see cref="Offer"/>s. They are large, and only selection needs them.</summary>
public sealed class RankingOffers : TenantOwned
{
    public required Guid RankingId { get; init; }

    public required byte[] Data { get; init; }
}

/// <summary>A <see cref="Candidate"/>, with a column for each figure that the queue sorts by.</summary>
public sealed class RankedCandidate : TenantOwned
{
    private static readonly StoredFormat Format = new("candidate", "LFCA", 1);

    public required Guid ProgrammeId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>Its id and its attributes' values, in upper case.</summary>
    public required string SearchText { get; init; }

    public required int Rank { get; init; }

    public required bool IsEligible { get; init; }

    /// <summary>Whether the latest selection has it.</summary>
    public bool IsSelected { get; set; }

    public required double ExpectedKw { get; init; }

    public required double FirmKw { get; init; }

    public required double ExpectedShedKw { get; init; }

    public required double? PeakShare { get; init; }

    public required double? Consistency { get; init; }

    public required double? ForecastError { get; init; }

    public required double? BaselineError { get; init; }

    public required byte[] Data { get; init; }

    public static RankedCandidate Of(Guid programmeId, Candidate candidate, IEnumerable<string> attributeValues) =>
        new()
        {
            ProgrammeId = programmeId,
            MeterId = candidate.MeterId,
            SearchText = string.Join('\n', attributeValues.Prepend(candidate.MeterId)).ToUpperInvariant(),
            Rank = candidate.Rank,
            IsEligible = candidate.Obstacle is null,
            ExpectedKw = candidate.ExpectedKw,
            FirmKw = candidate.FirmKw,
            ExpectedShedKw = candidate.ExpectedShedKw,
            PeakShare = candidate.PeakShare,
            Consistency = candidate.Consistency,
            ForecastError = candidate.ForecastError,
            BaselineError = candidate.BaselineError,
            Data = Format.WriteJson(candidate),
        };

    public Candidate Read() => Format.ReadJson<Candidate>(Data);
}
