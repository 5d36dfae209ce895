using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Outlooks;

/// <summary>An outlook that was asked for. Once it is made, only its scores change.</summary>
public sealed class IssuedOutlook : TenantOwned
{
    public const int LongestName = 100;

    internal static readonly StoredFormat TermsFormat = new("outlook's terms", "LFOT", 1);

    private static readonly StoredFormat ScoresFormat = new("outlook's scores", "LFOS", 1);

    public required Guid PortfolioId { get; init; }

    [MaxLength(LongestName)]
    public required string Name { get; init; }

    public required DateOnly FirstDay { get; init; }

    public required int Months { get; init; }

    public required byte[] Terms { get; init; }

    /// <summary>Whether readings of its first month had already come, so that it is a test and was never a forecast.</summary>
    public required bool IsHindcast { get; init; }

    /// <summary>The version that it was made from. Null until its job has succeeded.</summary>
    public int? DataVersion { get; set; }

    /// <summary>Of all its months.</summary>
    public double? ExpectedKwh { get; set; }

    public byte[]? Scores { get; set; }

    /// <summary>The data version that it was last scored on.</summary>
    public int ScoredVersion { get; set; }

    /// <summary>How many of its months had ended by then.</summary>
    public int ScoredMonths { get; set; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public DateOnly LastDay => FirstDay.AddMonths(Months).AddDays(-1);

    public OutlookTerms ReadTerms() => TermsFormat.ReadJson<OutlookTerms>(Terms);

    public MonthScore[] ReadScores() => Scores is null ? [] : ScoresFormat.ReadJson<MonthScore[]>(Scores);

    /// <param name="lastDay">Of the readings.</param>
    public int MonthsEndedBy(DateOnly? lastDay) =>
        Enumerable.Range(1, Months).Count(months => FirstDay.AddMonths(months).AddDays(-1) <= lastDay);

    public void Score(MonthScore[] scores, int version, DateOnly? lastDay) =>
        (Scores, ScoredVersion, ScoredMonths) = (ScoresFormat.WriteJson(scores), version, MonthsEndedBy(lastDay));
}

/// <summary>What an <see cref="IssuedOutlook"/> came to. It is large, so lists leave it out.</summary>
public sealed class OutlookContent : TenantOwned
{
    public required Guid OutlookId { get; init; }

    /// <summary>An <see cref="Outlook"/>.</summary>
    public required byte[] Data { get; init; }

    /// <summary>The rows of its <see cref="Forecasting.Paths.IntervalBands"/>.</summary>
    public required byte[] Intervals { get; init; }
}
