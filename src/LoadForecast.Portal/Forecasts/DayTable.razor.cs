using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Registry;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Forecasts;

public partial class DayTable
{
    [Parameter, EditorRequired]
    public required LiveState State { get; set; }

    [Parameter, EditorRequired]
    public required ForecastStretch Stretch { get; set; }

    [Parameter]
    public bool NamesSources { get; set; }

    private bool HasActuals => Stretch.Parts.Any(part => part.View.Line.Score is not null);

    // Half a day's readings beside a whole day's forecast would look like a large error.
    private static bool IsScored(ForecastStretch day) => day.Actual.CountMeasured() == day.Total.Forecast.Values.CountMeasured();

    private static string? ShareOf(ForecastStretch day) =>
        day.Parts is []
        || (day.IsWhole && day.ClockAt(day.First - 1).Date != day.FirstDay && day.ClockAt(day.End).Date != day.FirstDay)
            ? null
            : ForecastWords.Covered(day);
}
