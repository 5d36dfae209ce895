namespace LoadForecast.Formats.Files;

public static class TemporaryFile
{
    /// <summary>For content that readers must seek in, and that may be too large for memory. It goes when it is closed.</summary>
    public static FileStream Create() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
}
