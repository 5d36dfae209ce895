using LoadForecast.Core.Quality;
using LoadForecast.Platform.Meters;

namespace LoadForecast.Portal.Meters;

internal static class MeterWords
{
    public const string Silent = "Stopped reporting";

    public static string Patchy { get; } = $"Under {100 * MeterSummary.FairCompleteness:0}% complete";

    public static string InWords(this FindingKind kind) => new Finding(kind, 0, 0, 0).Title;
}
