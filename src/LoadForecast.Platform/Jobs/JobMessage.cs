namespace LoadForecast.Platform.Jobs;

/// <summary>Asks a worker to claim a job. It may arrive twice, or late, without harm.</summary>
public sealed record JobMessage(Guid TenantId, Guid JobId);
