using LoadForecast.Core.Quality;
using LoadForecast.Platform.Meters;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Meters;

internal static class MeterWords
{
    public const string Silent = "Stopped reporting";

    public static string Patchy { get; } = $"Under {100 * MeterSummary.FairCompleteness:0}% complete";

    public static (string Size, string Basis) Solar(MeterView meter) =>
        meter.Roof is { } roof ? ($"{Texts.Amount(roof.Kw)} kW", "of panels, estimated")
        : meter.Stored.Net is null ? ("Not known", "without export readings")
        : ("None found", "in its last six weeks");

    public static string InWords(this FindingKind kind) => new Finding(kind, 0, 0, 0).Title;
}
