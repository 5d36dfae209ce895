namespace LoadForecast.Portal.Api;

public sealed class ApiSettings
{
    /// <summary>For each key, and for each address that calls without a valid one.</summary>
    public int RequestsPerMinute { get; set; } = 6000;
}
