using LoadForecast.Core;
using LoadForecast.Core.Quality;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Quality;

/// <summary>What the plausibility stage found in a summary's data version.</summary>
public sealed class SuspectReport : TenantOwned
{
    private static readonly StoredFormat SignsFormat = new("survey of a portfolio's readings", "LFSG", 1);
    private static readonly StoredFormat IncidentsFormat = new("list of suspect readings", "LFSR", 1);

    public required Guid SummaryId { get; init; }

    /// <summary>With these, one meter can be judged without reading the others.</summary>
    public required byte[] Signs { get; init; }

    public required byte[] Incidents { get; init; }

    public static SuspectReport Of(Guid summaryId, PortfolioSigns signs, IReadOnlyList<Incident> incidents) =>
        new()
        {
            SummaryId = summaryId,
            Signs = SignsFormat.WriteJson(signs),
            Incidents = IncidentsFormat.WriteJson(incidents),
        };

    internal static PortfolioSigns ReadSigns(byte[] bytes) => SignsFormat.ReadJson<PortfolioSigns>(bytes);

    internal static Incident[] ReadIncidents(byte[] bytes) => IncidentsFormat.ReadJson<Incident[]>(bytes);
}
