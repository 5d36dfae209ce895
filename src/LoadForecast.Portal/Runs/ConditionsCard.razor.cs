using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Runs;

public partial class ConditionsCard
{
    private const string Own = "Own";

    private static readonly (string, string)[] Names =
    [
        (nameof(NamedConditions.GateClosure), "At gate closure"),
        (nameof(NamedConditions.Papers), "The papers' conditions"),
        (Own, "My own"),
    ];

    private static readonly TargetWeather[] Weathers = [TargetWeather.Issued, TargetWeather.Recorded, TargetWeather.Climate];

    private ConditionsChoice Choice => Form.Conditions;

    private string Help =>
        Choice.Name switch
        {
            NamedConditions.GateClosure => "As you will forecast live, so the error is the one to expect.",
            NamedConditions.Papers =>
                "At the origin, with every reading in and the recorded weather. No live forecast knows that much.",
            _ => "Set the issue time, the delay and the weather yourself.",
        };

    private string WhyThatDelay =>
        Form.Inputs.Arrivals is { AreKnown: true } arrivals
            ? $"That is how late they usually are, by your uploads on {arrivals.Days} recent days."
            : $"That is assumed until new readings have been uploaded on {ReadingArrivals.FewestDays} recent days.";

    private static string WhyThen(RunRequest settled) =>
        settled.IssueTime is null ? "Gate closure applies to horizons of days." : "That is the portfolio's gate closure.";

    private (string What, string Why) WhichWeather(RunRequest settled)
    {
        const string Simulated = "The verdict also gives the error to expect with a weather forecast.";
        if (!Form.Inputs.Weather.Recorded.Present.Any())
        {
            return ("No weather.", "No records of it have been uploaded.");
        }

        if (settled.Horizon.IsLong)
        {
            return ("Earlier years' weather.", "No weather forecast reaches that far.");
        }

        Split split = Form.ReadSplit();
        double share = Form.Inputs.ForecastCover.Share(new ForecastSpec(settled.Horizon, IssueTime: settled.IssueTime), split);
        string cover = $"{Math.Round(share * split.TestDays):N0} of the {Wording.Count(split.TestDays, "test day")}";
        if (settled.TargetWeather == TargetWeather.Issued)
        {
            return ("Weather forecasts as they were issued.", $"They cover {cover}.");
        }

        string simulated = settled.Horizon == Horizon.Next ? "" : Simulated;
        return ("Recorded weather.", $"Weather forecasts cover {cover}, which is too few. {simulated}");
    }

    // One's own conditions start from those that were shown.
    private void Choose(string name)
    {
        if (name == Own && Settled() is { } settled)
        {
            Choice.Own(settled);
        }

        Choice.Name = name == Own ? null : UrlState.Choice<NamedConditions>(name);
    }

    private RunRequest? Settled()
    {
        try
        {
            return Form.ReadConditions();
        }
        catch (InputException)
        {
            // The page says what is wrong.
            return null;
        }
    }
}
