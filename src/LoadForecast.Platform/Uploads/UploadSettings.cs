namespace LoadForecast.Platform.Uploads;

public sealed class UploadSettings
{
    public int MaxMegabytes { get; set; } = 2048;
}
