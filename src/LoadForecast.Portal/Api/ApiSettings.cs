namespace LoadForecast.Portal.Api;

public sealed class ApiSettings
{
    /// <summary>For each key.</summary>
    public int RequestsPerMinute { get; set; } = 6000;
}
