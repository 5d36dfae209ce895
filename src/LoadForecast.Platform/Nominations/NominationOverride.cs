using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Nominations;

/// <summary>What an analyst asks for. It has either a factor or an amount.</summary>
/// <param name="To">Not included.</param>
/// <param name="AddKwh">For the whole period, over which it is spread evenly.</param>
/// <param name="Segment">The id of one, such as <c>(tariff=night)</c>, or null for the total.</param>
public sealed record OverrideRequest(
    DateTime From,
    DateTime To,
    string Reason,
    double? Factor = null,
    double? AddKwh = null,
    string? Segment = null
)
{
    public const int LongestReason = 300;

    private const int MostDays = 366;
    private const int HighestFactor = 10;
    private const double MostKwh = 1e10;

    public OverrideRequest Checked() =>
        this switch
        {
            _ when To <= From => throw new InputException("The override ends before it starts. Give an end after its start."),
            _ when To - From > TimeSpan.FromDays(MostDays) => throw new InputException(
                $"An override can last {MostDays} days at most. Shorten it."
            ),
            _ when Factor.HasValue == AddKwh.HasValue => throw new InputException(
                "An override is a factor or an amount. Give one of the two."
            ),
            { Factor: not (null or (>= 0 and <= HighestFactor)) } => throw new InputException(
                $"The factor cannot be {Factor}. Give a number from 0 to {HighestFactor}, such as 1.05 for 5% more."
            ),
            { AddKwh: not (null or (>= -MostKwh and <= MostKwh)) } => throw new InputException(
                $"The amount cannot be {AddKwh} kWh. Give a smaller one."
            ),
            _ when Reason.Trim() is { Length: > 0 and <= LongestReason } reason => this with
            {
                Reason = InputException.Printable(reason),
                Segment = Segment is "" or Meter.TotalId ? null : Segment,
            },
            _ => throw new InputException($"Give a reason of 1 to {LongestReason} characters."),
        };
}

/// <summary>An analyst's change to a portfolio's nominations of a period. It holds for every champion's drafts of those days, until each is locked.</summary>
public sealed class NominationOverride : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required DateTime From { get; init; }

    public required DateTime To { get; init; }

    public double? Factor { get; init; }

    public double? AddKwh { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public string? Segment { get; init; }

    /// <summary>The segment's share of the total when this was entered. It serves a forecast that has no such segment.</summary>
    public double SegmentShare { get; init; }

    /// <summary>The demand-response event that it allows for, if it does.</summary>
    public Guid? EventId { get; init; }

    [MaxLength(OverrideRequest.LongestReason)]
    public required string Reason { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>They are applied in this order.</summary>
    public required int Number { get; init; }

    [MaxLength(256)]
    public string? WithdrawnBy { get; set; }

    public DateTime? WithdrawnAt { get; set; }

    /// <summary>Such as "x 1.05 on the total".</summary>
    public string InWords
    {
        get
        {
            string change = Factor is { } factor ? $"x {factor:0.####}" : $"{AddKwh:+#,0.##;-#,0.##} kWh";
            return $"{change} on {Segment ?? "the total"}";
        }
    }

    /// <summary>What it adds to an interval. One that it covers in part gets that part.</summary>
    /// <param name="kwh">What a factor multiplies.</param>
    public double KwhAt(TimeGrid grid, int step, double kwh)
    {
        DateTime start = grid.StartOf(step).ToDateTimeUtc();
        DateTime end = grid.StartOf(step + 1).ToDateTimeUtc();
        TimeSpan shared = (end < To ? end : To) - (start > From ? start : From);
        return shared <= TimeSpan.Zero ? 0
            : Factor is { } factor ? kwh * (factor - 1) * (shared / (end - start))
            : AddKwh!.Value * (shared / (To - From));
    }
}
