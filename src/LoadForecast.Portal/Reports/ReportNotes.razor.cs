using LoadForecast.Forecasting.Views;

namespace LoadForecast.Portal.Reports;

public partial class ReportNotes
{
    private string OfWeather =>
        !Report.Winner.Report.HadWeather
            ? "No model used weather, because the portfolio has it for half of the training period or less."
        : Report.Ranked.All(entry => entry.Report.WeatherUsed is []) ? "None of these models reads weather."
        : Report.Run.TargetWeather switch
        {
            TargetWeather.Recorded =>
                "Models that use weather saw the recorded weather of each test day. A weather forecast would be less exact.",
            TargetWeather.Climate => "Models that use weather saw the records up to each issue time, and the climate after it.",
            _ => "Models that use weather saw the records up to each issue time, and then the newest weather forecast.",
        };

    /// <summary>Each note once, with the entries that it is about.</summary>
    private IEnumerable<IGrouping<string, string>> Notes =>
        from entry in Report.Ranked
        from note in entry
            .Report.Notes.Select(note => $". {note}")
            .Concat(entry.Report.Fallbacks.Select(fallback => $" {fallback}"))
        group entry.Name by note;
}
