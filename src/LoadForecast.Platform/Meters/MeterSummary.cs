using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Meters;

/// <summary>What a meter's readings show beyond their sums.</summary>
/// <param name="FindingBits">As <see cref="MeterSummary.FindingBits"/>.</param>
/// <param name="OutlierShare">Null if it has no complete day.</param>
/// <param name="SolarKw">The rated power of its solar panels at its last reading. Null if none were found.</param>
public readonly record struct MeterRemarks(int FindingBits, double? OutlierShare, float? SolarKw);

/// <summary>A line of the meter list. Its figures of load are those of the cleaned readings.</summary>
public sealed class MeterSummary : TenantOwned
{
    public const double FairCompleteness = 0.95;
    public const int DaysUntilSilent = 7;

    private static readonly StoredFormat AttributesFormat = new("meter's attributes", "LFML", 1);

    public Guid SummaryId { get; set; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>Its place in the order of ids, on which the databases would otherwise differ.</summary>
    public int Position { get; set; }

    /// <summary>The id and the attributes' values, a line each, in upper case.</summary>
    public required string SearchText { get; init; }

    public required DateOnly FirstDay { get; init; }

    public required DateOnly LastDay { get; init; }

    public required bool IsSilent { get; init; }

    public required double Completeness { get; init; }

    public required double? DailyKwh { get; init; }

    public required double? PeakKw { get; init; }

    /// <summary>Of the readings as they were sent. Null in a summary that 0.1.0 made.</summary>
    public double? TotalKwh { get; init; }

    /// <summary>Null if it has no complete day.</summary>
    public required double? OutlierShare { get; init; }

    /// <summary>A bit for each kind of finding that it has.</summary>
    public required int FindingBits { get; init; }

    /// <summary>As <see cref="MeterRemarks.SolarKw"/>.</summary>
    public double? SolarKw { get; init; }

    public required byte[] Attributes { get; init; }

    public static int BitOf(FindingKind kind) => 1 << (int)kind;

    public static int BitsOf(MeterQuality quality) => quality.Findings.Sum(finding => BitOf(finding.Kind));

    public static Consistency ConsistencyOf(Meter cleaned, LocalCalendar calendar) =>
        Consistency.Of(MeterHistory.WithoutWeather(cleaned, calendar, cleaned.Load.End));

    public static double? OutlierShareOf(Consistency consistency) =>
        consistency.Days.Count == 0 ? null : consistency.OutlierShare;

    public static MeterSummary Of(
        Meter meter,
        MeterFigures figures,
        MeterRemarks remarks,
        LocalCalendar calendar,
        DateOnly portfolioEnd
    )
    {
        (ReadingFigures sent, ReadingFigures load, int? heardUntil) = figures;
        var lastDay = calendar[(heardUntil ?? sent.Steps.End) - 1].Date.ToDateOnly();
        return new MeterSummary
        {
            MeterId = meter.Id,
            SearchText = string.Join('\n', meter.Attributes.Values.Prepend(meter.Id)).ToUpperInvariant(),
            FirstDay = calendar[sent.Steps.First].Date.ToDateOnly(),
            LastDay = lastDay,
            IsSilent = HasStopped(meter.Supply, lastDay, portfolioEnd),
            Completeness = figures.Completeness,
            DailyKwh = load.Count == 0 ? null : load.Kwh / load.Count * calendar.StepsPerDay,
            TotalKwh = Energy.Rounded(sent.Kwh),
            PeakKw = load.Count == 0 ? null : load.Peak * 60.0 / calendar.Grid.Minutes,
            OutlierShare = remarks.OutlierShare,
            FindingBits = remarks.FindingBits,
            SolarKw = remarks.SolarKw,
            Attributes = AttributesFormat.WriteJson(meter.Attributes),
        };
    }

    public IEnumerable<FindingKind> Findings() => Enum.GetValues<FindingKind>().Where(kind => (FindingBits & BitOf(kind)) != 0);

    public Dictionary<string, string> ReadAttributes() => AttributesFormat.ReadJson<Dictionary<string, string>>(Attributes);

    // Nobody misses the readings of a customer who has left.
    private static bool HasStopped(Supply supply, DateOnly lastDay, DateOnly portfolioEnd) =>
        lastDay.AddDays(DaysUntilSilent) < portfolioEnd && supply.Covers(LocalDate.FromDateOnly(portfolioEnd));
}
