using LoadForecast.Core;
using LoadForecast.Platform.Runs;

namespace LoadForecast.Portal.Reports;

public partial class DownloadList
{
    private (string, string)[] Others =>
        [
            (RunDownloads.WorthFile, "The models beside any rivals, at the market's prices"),
            (RunDownloads.TotalForecastsFile, $"The forecasts of the total by {Focus.Name}, with their quantiles and readings"),
            (RunDownloads.MeterForecastsFile, $"Its {Wording.Count(Focus.Report.Forecasts, "forecast")} of single meters"),
        ];

    private string Address(string file) =>
        FormattableString.Invariant(
            $"runs/{Report.Run.Id}/files/{file}?entry={Focus.Entry.Position}&level={(State.IsOfTotal ? "total" : "meters")}&over={State.Prices.Prices.Over}&under={State.Prices.Prices.Under}"
        );
}
