using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.Runs;

public partial class SplitCard
{
    private Split? _split;

    private int Days => Day(Form.Inputs.LastDay) + 1;

    private string RetrainingHelp =>
        Form.Inputs.LiveRetraining.TryGetValue(Form.Horizon.Shown, out int days)
            ? $"Live forecasts of this horizon retrain every {Wording.Count(days, "day")}."
            : "To score a model as it would run with regular retraining.";

    protected override void OnParametersSet()
    {
        try
        {
            _split = Form.ReadSplit();
        }
        catch (InputException)
        {
            // The page says what is wrong. Meanwhile the timeline stays as it was, so that the fields do not jump.
        }
    }

    private static string Text(LocalDate day) => Texts.Day(day.ToDateOnly());

    private int Day(LocalDate date) => Period.DaysBetween(Form.Inputs.FirstDay, date);

    private string Date(int day) => RunForm.Write(Form.Inputs.FirstDay.PlusDays(day));

    private string Stretch(int first, int end) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"left: {100.0 * first / Days:0.##}%; width: {100.0 * (end - first) / Days:0.##}%"
        );
}
