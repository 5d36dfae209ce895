using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Platform.Audit;

public sealed class AuditTrail(Database database, TimeProvider clock)
{
    /// <summary>Adds an entry to what a context will save, so that a step and its record happen together or not at all.</summary>
    public void Record(PlatformDb db, string actor, AuditTopic topic, string text, Guid? portfolioId = null)
    {
        DateTime now = clock.GetUtcNow().UtcDateTime;
        string search = $"{actor}\n{text}".ToUpperInvariant();
        if (db.TenantId is null)
        {
            db.Add(
                new PlatformAuditEntry
                {
                    At = now,
                    Actor = actor,
                    Topic = topic,
                    Text = text,
                    SearchText = search,
                }
            );
        }
        else
        {
            db.Add(
                new AuditEntry
                {
                    At = now,
                    Actor = actor,
                    Topic = topic,
                    PortfolioId = portfolioId,
                    Text = text,
                    SearchText = search,
                }
            );
        }
    }

    /// <summary>For a step that saves nothing else.</summary>
    public async Task RecordAsync(Caller actor, AuditTopic topic, string text)
    {
        await using PlatformDb db = database.OpenEither(actor.TenantId);
        Record(db, actor.Name, topic, text);
        await db.SaveChangesAsync();
    }
}
