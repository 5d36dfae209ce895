using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Meters;

/// <summary>What a job has worked out about a data version, so that no page has to read every meter. Only the newest is kept.</summary>
public sealed class PortfolioSummary : Stageable
{
    public required Guid PortfolioId { get; init; }

    public required int DataVersion { get; init; }

    public int Meters { get; set; }

    /// <summary>The sum of each <see cref="MeterSummary.TotalKwh"/>.</summary>
    public double? TotalKwh { get; set; }

    /// <summary>The share of readings that came, of those between each meter's first and last.</summary>
    public double Completeness { get; set; }

    /// <summary>Meters with a completeness below <see cref="MeterSummary.FairCompleteness"/>.</summary>
    public int PatchyMeters { get; set; }

    /// <summary>Meters whose readings end more than <see cref="MeterSummary.DaysUntilSilent"/> days before the portfolio's.</summary>
    public int SilentMeters { get; set; }

    /// <summary>The share of the period that has weather records, of the measure that covers most of it.</summary>
    public double WeatherShare { get; set; }

    /// <summary>The names of the attributes that any meter has, in order.</summary>
    public List<string> Attributes { get; set; } = [];

    /// <summary>The job has a chain of its own, so that it never holds up an import. It waits for them, so that a burst of files is summarised once.</summary>
    public static Job JobFor(DataVersion version, DateTime now) =>
        new()
        {
            Kind = JobKind.Summarise,
            SubjectId = version.Id,
            ChainId = version.Id,
            Stage = 0,
            YieldsTo = version.PortfolioId,
            CreatedAt = now,
        };
}

/// <summary>A summary's <see cref="Core.Summaries.PortfolioDigest"/>. It is large, and only one page needs it.</summary>
public sealed class SummaryContent : TenantOwned
{
    public required Guid SummaryId { get; init; }

    public required byte[] Data { get; init; }
}
