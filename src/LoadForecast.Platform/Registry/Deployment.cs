using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Registry;

/// <summary>A portfolio's live forecasting at one horizon: its champion, its settings, and what is due next.</summary>
public sealed class Deployment : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required Horizon Horizon { get; init; }

    /// <summary>Null until the first promotion has finished, and while forecasting is stopped.</summary>
    public Guid? ChampionId { get; set; }

    /// <summary>The champions to roll back to, the latest first.</summary>
    public List<Guid> FormerChampionIds { get; set; } = [];

    public required LiveSettings Settings { get; set; }

    public DateTime? NextForecastAt { get; set; }

    public DateTime? NextRetrainingAt { get; set; }

    /// <summary>The latest data version for which a forecast and a review have been queued.</summary>
    public int QueuedForVersion { get; set; }

    /// <summary>The data version that the issued forecasts were last scored against.</summary>
    public int ReviewedVersion { get; set; }

    /// <summary>The last whole day that most meters had reported in that version.</summary>
    public DateOnly? ReportedThrough { get; set; }

    /// <summary>Since when scheduled work has been waiting for imports or for their review, if it is.</summary>
    public DateTime? WaitingSince { get; set; }

    /// <summary>The last day whose gate has been seen to.</summary>
    public DateOnly? NominatedThrough { get; set; }

    /// <summary>Its <see cref="NominationTerms"/>, or null for the defaults.</summary>
    public byte[]? Terms { get; set; }

    public Stamp Stamp => Stamp.Of(Settings);

    public NominationTerms ReadTerms() => NominationTerms.Load(Terms);

    public void PlanForecast(DateTime now, DateTimeZone zone) =>
        NextForecastAt = Settings.ForecastAt is { } time
            ? DailySchedule.NextAfter(Instant.FromDateTimeUtc(now), LocalTime.FromTimeOnly(time), zone).ToDateTimeUtc()
            : null;

    public void PlanRetraining(DateTime now) =>
        NextRetrainingAt = Settings.RetrainEveryDays is { } days ? now.AddDays(days) : null;
}
