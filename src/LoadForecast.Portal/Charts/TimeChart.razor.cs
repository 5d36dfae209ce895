using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Charts;

/// <summary>Lines and bands over time. Zooming is done here rather than in the browser, which only ever holds a thinned window.</summary>
public partial class TimeChart
{
    private const int ZoomFactor = 3;
    private const int FewestTimes = 12;

    private DotNetObjectReference<TimeChart>? _self;
    private TimeWindow? _drawnWindow;

    /// <summary>Null for all of the data.</summary>
    [Parameter]
    public TimeWindow? Window { get; set; }

    /// <summary>Binding this lets the user zoom.</summary>
    [Parameter]
    public EventCallback<TimeWindow?> WindowChanged { get; set; }

    private bool CanZoom => WindowChanged.HasDelegate && Data.Times.Count > FewestTimes;

    private TimeWindow Whole => new(Data.Times[0], Data.Times[^1]);

    private TimeWindow Shown => Fitted(Window) ?? Whole;

    [JSInvokable]
    public Task ZoomAsync(long from, long to) => ShowAsync(new TimeWindow(from, to));

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _self?.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void OnParametersSet()
    {
        if (Window != _drawnWindow)
        {
            _drawnWindow = Window;
            Redraw();
        }
    }

    protected override (string, object?[]) Drawing() =>
        ("time", [Data.Within(Fitted(Window)), CanZoom ? _self ??= DotNetObjectReference.Create(this) : null]);

    private static DateOnly DayOf(long time) => DateOnly.FromDateTime(DateTime.UnixEpoch.AddMilliseconds(time));

    private TimeWindow? Fitted(TimeWindow? window) =>
        Data.Times.Count > FewestTimes
            ? window?.Resized(Math.Max(window.Length, Whole.Length / (Data.Times.Count - 1) * FewestTimes)).Inside(Whole)
            : null;

    private Task ShowAsync(TimeWindow window) => WindowChanged.InvokeAsync(Fitted(window));
}
