using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>A time at which some of a programme's customers were asked to use less.</summary>
public sealed class ResponseEvent : TenantOwned
{
    public required Guid ProgrammeId { get; init; }

    public required Guid PortfolioId { get; init; }

    public required DateTime Start { get; set; }

    public required DateTime End { get; set; }

    [MaxLength(EventTime.LongestLabel)]
    public required string Label { get; set; }

    public required int Customers { get; set; }

    /// <summary>The latest data that its result is known to hold for. 0 until it has been measured.</summary>
    public int DataVersion { get; set; }

    /// <summary>The <see cref="EventInputs"/> that it was measured on.</summary>
    public long? Inputs { get; set; }

    /// <summary>Its <see cref="EventReport"/>. Null until the readings reach it.</summary>
    public byte[]? Report { get; set; }

    public EventTime Time => new(Instant.FromDateTimeUtc(Start), Instant.FromDateTimeUtc(End), Label);

    public double Hours => (End - Start).TotalHours;

    /// <summary>Of all that can be edited.</summary>
    public Stamp StampWith(IEnumerable<string> called) =>
        Stamp.Of(
            new
            {
                Start,
                End,
                Label,
                Called = called.Order(StringComparer.Ordinal),
            }
        );
}

/// <param name="Method">The one that the programme reports by.</param>
/// <param name="MostBias">The limit under which <paramref name="Recommended"/> was chosen.</param>
public sealed record EventReport(
    TimeGrid Grid,
    string Method,
    string Recommended,
    double MostBias,
    IReadOnlyList<MethodOutcome> Totals
)
{
    private static readonly StoredFormat Format = new("event report", "LFEV", 1);

    public static EventReport Load(byte[] bytes) => Format.ReadJson<EventReport>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    /// <summary>By the programme's method, unless another is named.</summary>
    public MethodOutcome By(string? method = null) =>
        Totals.FirstOrDefault(total => total.Method == method) ?? Totals.Single(total => total.Method == Method);
}

/// <summary>A customer who was called in an event, and what was measured of it.</summary>
public sealed class Participation : TenantOwned
{
    private static readonly StoredFormat Format = new("customer's event result", "LFEM", 1);

    public required Guid EventId { get; init; }

    public required Guid PortfolioId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>The mean over the event, by the programme's method. Null if it could not be measured.</summary>
    public double? ReductionKw { get; private set; }

    public byte[]? Outcomes { get; private set; }

    /// <summary>By each method. Empty until it has been measured.</summary>
    public MeterOutcome[] Read() => Outcomes is null ? [] : Format.ReadJson<MeterOutcome[]>(Outcomes);

    public void Record(MeterOutcome[] outcomes, string? method, double hours)
    {
        ReductionKw = Array.Find(outcomes, outcome => outcome.Method == method)?.Reduction?.Kwh / hours;
        Outcomes = outcomes is [] ? null : Format.WriteJson(outcomes);
    }
}
