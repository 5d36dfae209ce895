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

    private string Address(string file)
    {
        string level = State.IsOfTotal ? "total" : "meters";
        string prices = FormattableString.Invariant($"over={State.Prices.Prices.Over}&under={State.Prices.Prices.Under}");
        return FormattableString.Invariant(
            $"runs/{Report.Run.Id}/files/{file}?entry={Focus.Entry.Position}&level={level}&{prices}"
        );
    }
}
