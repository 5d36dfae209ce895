using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Audit;

/// <summary>Adds an entry to what a context will save, so that a step and its record happen together or not at all.</summary>
public sealed class AuditTrail(TimeProvider clock)
{
    public void Record(PlatformDb db, string actor, AuditTopic topic, string text, Guid? portfolioId = null) =>
        db.AuditEntries.Add(
            new AuditEntry
            {
                At = clock.GetUtcNow().UtcDateTime,
                Actor = actor,
                Topic = topic,
                PortfolioId = portfolioId,
                Text = text,
            }
        );
}
