namespace LoadForecast.Core.Metering;

/// <summary>Which way energy flows, as the customer sees it. Import and export are stored, and net is their difference.</summary>
public enum Channel
{
    Import,
    Export,
    Net,
}

public static class ChannelWords
{
    /// <summary>"import", "export" or "net", as in options and files.</summary>
    public static string InWords(this Channel channel) => channel.ToString().ToLowerInvariant();
}
