using LoadForecast.Formats.Files;

namespace LoadForecast.Platform.Uploads;

public sealed class UploadSettings
{
    public int MaxMegabytes { get; set; } = (int)(FileLimits.FileBytes >> 20);
}
