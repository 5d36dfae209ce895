using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Meters;

/// <summary>What the meter list shows of a meter, but does not sort by.</summary>
/// <param name="SolarKw">The rated power of its solar panels at its last reading. Null if none were found.</param>
public sealed record MeterDetails(Dictionary<string, string> Attributes, float? SolarKw);

/// <summary>A line of the meter list. Its figures of load are those of the cleaned readings.</summary>
public sealed class MeterSummary : TenantOwned
{
    public const double FairCompleteness = 0.95;
    public const int DaysUntilSilent = 7;

    /// <summary>Of <see cref="FindingBits"/>, far above those of the findings.</summary>
    internal const int SolarBit = 1 << 30;

    // Version 1 holds only the attributes.
    private static readonly StoredFormat DetailsFormat = new("meter's details", "LFML", 2);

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

    /// <summary>A bit for each kind of finding that it has, and one for solar panels.</summary>
    public required int FindingBits { get; init; }

    /// <summary>Its <see cref="MeterDetails"/>.</summary>
    public required byte[] Attributes { get; init; }

    public static int BitOf(FindingKind kind) => 1 << (int)kind;

    public static Consistency ConsistencyOf(StoredMeter meter, LocalCalendar calendar) =>
        Consistency.Of(MeterHistory.WithoutWeather(meter.Cleaned, calendar, meter.Meter.Load.End));

    public static MeterSummary Of(
        StoredMeter meter,
        Consistency consistency,
        Roof? roof,
        LocalCalendar calendar,
        DateOnly portfolioEnd
    )
    {
        (Series sent, Series load) = (meter.Meter.Load, meter.Cleaned.Load);
        var lastDay = calendar[(meter.Cleaned.HeardUntil(int.MaxValue) ?? sent.End) - 1].Date.ToDateOnly();
        return new MeterSummary
        {
            MeterId = meter.Meter.Id,
            SearchText = string.Join('\n', meter.Meter.Attributes.Values.Prepend(meter.Meter.Id)).ToUpperInvariant(),
            FirstDay = calendar[sent.First].Date.ToDateOnly(),
            LastDay = lastDay,
            IsSilent = HasStopped(meter.Meter.Supply, lastDay, portfolioEnd),
            Completeness = meter.Quality.Completeness,
            DailyKwh = load.IsEmpty ? null : (double)load.Mean() * calendar.StepsPerDay,
            TotalKwh = Energy.Rounded(Energy.KwhOf(sent)),
            PeakKw = load.IsEmpty ? null : load.Measured().Max(reading => reading.Value) * 60.0 / calendar.Grid.Minutes,
            OutlierShare = consistency.Days.Count == 0 ? null : consistency.OutlierShare,
            FindingBits = meter.Quality.Findings.Sum(finding => BitOf(finding.Kind)) + (roof is null ? 0 : SolarBit),
            Attributes = DetailsFormat.WriteJson(new MeterDetails(new(meter.Meter.Attributes), roof?.Kw)),
        };
    }

    public IEnumerable<FindingKind> Findings() => Enum.GetValues<FindingKind>().Where(kind => (FindingBits & BitOf(kind)) != 0);

    public MeterDetails ReadDetails() =>
        DetailsFormat.Read(Attributes, stored => stored.Version) > 1
            ? DetailsFormat.ReadJson<MeterDetails>(Attributes)
            : new MeterDetails(DetailsFormat.ReadJson<Dictionary<string, string>>(Attributes), SolarKw: null);

    // Nobody misses the readings of a customer who has left.
    private static bool HasStopped(Supply supply, DateOnly lastDay, DateOnly portfolioEnd) =>
        lastDay.AddDays(DaysUntilSilent) < portfolioEnd && supply.Covers(LocalDate.FromDateOnly(portfolioEnd));
}
