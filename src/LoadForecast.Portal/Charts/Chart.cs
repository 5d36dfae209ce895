using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Rendering;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Charts;

/// <summary>A figure that chart.js draws. It is drawn again when it gets another <see cref="Data"/> object, so keep that in a field.</summary>
public abstract class Chart<TData> : ComponentBase, IAsyncDisposable
    where TData : class
{
    private readonly string _id = Guid.NewGuid().ToString();
    private ElementReference _element;
    private Task<IJSObjectReference>? _script;
    private TData? _drawn;

    [Inject]
    public required IJSRuntime Browser { get; set; }

    [Parameter, EditorRequired]
    public required TData Data { get; set; }

    /// <summary>What the chart shows, for screen readers.</summary>
    [Parameter, EditorRequired]
    public required string Label { get; set; }

    /// <summary>In pixels.</summary>
    [Parameter]
    public int Height { get; set; } = 320;

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        try
        {
            if (_script is not null)
            {
                await using IJSObjectReference script = await _script;
                await script.InvokeVoidAsync("remove", _id);
            }
        }
        catch (Exception gone) when (gone is JSDisconnectedException or OperationCanceledException)
        {
            // The tab is closed, and the chart has gone with it.
        }
    }

    /// <summary>The name of the script's drawing, and its arguments.</summary>
    protected abstract (string Kind, object?[] Arguments) Drawing();

    protected void Redraw() => _drawn = null;

    protected override void BuildRenderTree(RenderTreeBuilder builder)
    {
        builder.OpenElement(0, "div");
        builder.AddAttribute(1, "class", "chart");
        builder.AddAttribute(2, "role", "figure");
        builder.AddAttribute(3, "aria-label", Label);
        builder.AddAttribute(4, "style", $"--chart-height: {Height}px");
        builder.AddElementReferenceCapture(5, element => _element = element);
        builder.CloseElement();
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!ReferenceEquals(_drawn, Data))
        {
            _drawn = Data;
            _script ??= Browser.InvokeAsync<IJSObjectReference>("import", "./_content/LoadForecast.Portal/js/chart.js").AsTask();
            IJSObjectReference script = await _script;
            (string kind, object?[] arguments) = Drawing();
            await script.InvokeVoidAsync("draw", [_id, _element, kind, Height, .. arguments]);
        }
    }
}

public sealed class XyChart : Chart<XyData>
{
    protected override (string, object?[]) Drawing() => ("xy", [Data.Thinned()]);
}

public sealed class BarChart : Chart<BarData>
{
    protected override (string, object?[]) Drawing() => ("bars", [Data]);
}

public sealed class HeatMap : Chart<HeatMapData>
{
    protected override (string, object?[]) Drawing() => ("heatMap", [Data.Thinned()]);
}
