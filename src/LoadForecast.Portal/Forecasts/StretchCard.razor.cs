using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Forecasts;

/// <summary>The total over a day or a week: its figures, its chart, and where it came from.</summary>
public partial class StretchCard(NavigationManager navigation)
{
    private (Guid, int, int, LiveError?)[] _drawn = [];
    private (int, int) _drawnSteps;
    private ChartData? _chart;

    [Parameter, EditorRequired]
    public required string Title { get; set; }

    [Parameter, EditorRequired]
    public required LiveState State { get; set; }

    [Parameter, EditorRequired]
    public required ForecastStretch Stretch { get; set; }

    [Parameter]
    public RenderFragment? Actions { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private string Dates =>
        Stretch.FirstDay == Stretch.LastDay
            ? Texts.Weekday(Stretch.FirstDay.ToDateOnly())
            : Texts.Days(Stretch.FirstDay.ToDateOnly(), Stretch.LastDay.ToDateOnly());

    private string? Share =>
        Stretch.FirstDay != Stretch.LastDay ? (Stretch.IsWhole ? null : " of the forecast part only")
        : Stretch.IsWhole && Stretch.ClockAt(Stretch.First - 1).Date != Stretch.FirstDay ? null
        : $", {ForecastWords.Covered(Stretch)}";

    private IEnumerable<IGrouping<string, ForecastPart>> Doubts =>
        from part in Stretch.Parts
        from doubt in ForecastWords
            .Caveats(part.View.Line)
            .Append(
                ForecastWords.Fallback(part.View)
                    ?? (LacksWeather(part.View) ? ForecastWords.Weather(part.View.Facts, State) : null)
            )
        where doubt is not null
        group part by doubt;

    // The page reloads with each change to a job, and the chart is drawn again only if what it shows has changed.
    protected override void OnParametersSet()
    {
        (Guid, int, int, LiveError?)[] parts =
        [
            .. Stretch.Parts.Select(part => (part.View.Line.Forecast.Id, part.First, part.End, part.View.Line.Score?.Meters)),
        ];
        if (!parts.SequenceEqual(_drawn) || _drawnSteps != (Stretch.First, Stretch.End))
        {
            (_drawn, _drawnSteps, _chart) = (
                parts,
                (Stretch.First, Stretch.End),
                new ForecastCharts(Stretch).Forecast(Stretch.Total, Stretch.Actual)
            );
        }
    }

    private static bool LacksWeather(ForecastView view) => view.Facts.WeatherUse is { FromClimate: [_, ..] };

    private string? DaysOf(IEnumerable<ForecastPart> parts) =>
        Stretch.FirstDay == Stretch.LastDay
            ? null
            : $"{Texts.Days(Stretch.ClockAt(parts.First().First).Date.ToDateOnly(), Stretch.ClockAt(parts.Last().End - 1).Date.ToDateOnly())}: ";
}
