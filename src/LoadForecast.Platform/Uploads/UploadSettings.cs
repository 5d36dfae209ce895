using LoadForecast.Core;
using LoadForecast.Formats.Files;

namespace LoadForecast.Platform.Uploads;

public sealed class UploadSettings
{
    public int MaxMegabytes { get; set; } = (int)(FileLimits.FileBytes >> 20);

    public void RequireRoomFor(string fileName, long bytes)
    {
        if (bytes > (long)MaxMegabytes << 20)
        {
            throw new InputException($"{fileName} is larger than {MaxMegabytes:N0} MB. Compress it with gzip, or split it.");
        }
    }
}
