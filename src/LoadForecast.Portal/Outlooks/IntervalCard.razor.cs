using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Paths;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class IntervalCard(OutlookStore outlooks)
{
    private const int DaysAtFirst = 14;

    private ChartData? _chart;
    private TimeWindow? _window;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid OutlookId { get; set; }

    // If the outlook has just been deleted, the page is about to say so.
    protected override Task OnInitializedAsync() =>
        new Attempt().RunAsync(async () =>
        {
            (IntervalBands bands, LocalCalendar calendar) = await outlooks.IntervalsAsync(
                Caller,
                OutlookId,
                CancellationToken.None
            );
            _chart = OutlookCharts.Intervals(bands, calendar);
            _window = new TimeWindow(_chart.Times[0], _chart.Times[(DaysAtFirst * calendar.StepsPerDay) - 1]);
        });
}
