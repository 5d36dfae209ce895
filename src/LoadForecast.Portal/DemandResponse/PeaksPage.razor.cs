using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.DemandResponse;

public partial class PeaksPage(PeakForecasts peaks)
{
    private const double Likely = 0.5;

    private static readonly TimeSpan OldReadings = TimeSpan.FromDays(7);

    private PeaksView? _peaks;
    private ChartData? _chart;

    protected override async Task LoadPageAsync(ProgrammeView view, CancellationToken cancellation)
    {
        _peaks = await peaks.AheadAsync(Caller, Id, cancellation);
        _chart = _peaks is { Days: not [] } ? ProgrammeCharts.Peaks(_peaks) : null;
    }

    // Nothing is known of the tails beyond the outer quantiles.
    private static string InWords(double? chance) =>
        chance switch
        {
            < 0.05 => "Under 5%",
            > 0.95 => "Over 95%",
            _ => Texts.Percent(chance, 0),
        };

    private LocalDateTime ClockAt(int step) => _peaks!.Calendar.ClockAt(step);

    private string HoursOf(PeakOutlook day) => $"{ClockAt(day.Suggested.First):HH:mm}-{ClockAt(day.Suggested.End):HH:mm}";

    private string PlanOf(PeakOutlook day) =>
        $"{ProgrammeAddresses.Of(Id, ProgrammeTab.Events)}?date={ClockAt(day.Suggested.First):uuuu-MM-dd}&hours={HoursOf(day)}";

    private IEnumerable<string> Remarks(PeakOutlook day, ProgrammeRules rules)
    {
        if (!rules.Covers(day.Day.Date, _peaks!.Calendar[day.Day.DayStart].Kind))
        {
            yield return "The programme does not run on this day.";
        }

        if (!day.Day.Window.Overlaps(day.HighestStep, day.HighestStep + 1))
        {
            yield return $"The day is highest at {ClockAt(day.HighestStep):HH:mm}, outside the window.";
        }
    }
}
