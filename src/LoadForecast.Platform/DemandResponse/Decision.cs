using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.DemandResponse;

public enum CandidateState
{
    New,
    Shortlisted,
    Contacted,
    Enrolled,
    Rejected,
}

/// <summary>Where a customer stands in a programme.</summary>
/// <param name="Reason">Why it was rejected, if it was.</param>
/// <param name="Owner">The user who looks after it. Empty for nobody.</param>
public sealed record Standing(
    CandidateState State = CandidateState.New,
    string Reason = "",
    string Owner = "",
    bool IsPinned = false
)
{
    /// <summary>Whether every selection must have it.</summary>
    public bool IsRequired => IsPinned || State == CandidateState.Enrolled;

    public bool IsBarred => State == CandidateState.Rejected;

    public Stamp StampFor(string meterId) =>
        Stamp.Of(
            new
            {
                meterId,
                State,
                Reason,
                Owner,
                IsPinned,
            }
        );

    public string InWords()
    {
        string state = State.ToString().ToLowerInvariant();
        string reason = IsBarred ? $" ({Reason})" : "";
        string pinned = IsPinned ? ", pinned" : "";
        string owner = Owner == "" ? "no owner" : $"the owner {Owner}";
        return $"{state}{reason}{pinned}, with {owner}";
    }
}

/// <summary>A stored <see cref="Standing"/>. It belongs to the meter and not to a ranking, so it outlives each of those.</summary>
public sealed class Decision : TenantOwned
{
    public const int LongestReason = 300;

    public required Guid ProgrammeId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    public CandidateState State { get; set; }

    [MaxLength(LongestReason)]
    public string Reason { get; set; } = "";

    [MaxLength(256)]
    public string Owner { get; set; } = "";

    public bool IsPinned { get; set; }

    [ConcurrencyCheck]
    public int Revision { get; set; }

    public Standing Standing => new(State, Reason, Owner, IsPinned);

    public void Take(Standing standing)
    {
        (State, Reason, Owner, IsPinned) = standing;
        Revision++;
    }
}

/// <summary>A note on a candidate, or a change that was made to it. These are only ever added.</summary>
public sealed class HistoryEntry : TenantOwned
{
    public const int LongestText = 4000;

    public required Guid ProgrammeId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    public required DateTime At { get; init; }

    [MaxLength(256)]
    public required string By { get; init; }

    public required bool IsNote { get; init; }

    [MaxLength(LongestText)]
    public required string Text { get; init; }
}
