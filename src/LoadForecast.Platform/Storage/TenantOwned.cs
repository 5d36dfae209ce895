namespace LoadForecast.Platform.Storage;

/// <summary>A row that only its tenant may read or write. <see cref="PlatformDb"/> sets the tenant and enforces both.</summary>
public abstract class TenantOwned
{
    public Guid Id { get; init; } = Ids.New();

    public Guid TenantId { get; set; }
}
