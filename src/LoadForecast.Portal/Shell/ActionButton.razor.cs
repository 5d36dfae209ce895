using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Shell;

public partial class ActionButton
{
    private MudButton _button = null!;

    /// <summary>Without it, the button submits its <see cref="ActionForm"/>.</summary>
    [Parameter]
    public EventCallback OnClick { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Parameter]
    public Variant Variant { get; set; } = Variant.Outlined;

    [Parameter]
    public Color Color { get; set; }

    [Parameter]
    public Size Size { get; set; } = Size.Medium;

    [Parameter]
    public string? Class { get; set; }

    [Parameter]
    public string? StartIcon { get; set; }

    [Parameter]
    public bool Disabled { get; set; }

    [Parameter(CaptureUnmatchedValues = true)]
    public Dictionary<string, object>? Attributes { get; set; }

    /// <summary>Whether the form that it belongs to is at work.</summary>
    [CascadingParameter(Name = nameof(IsFormBusy))]
    public bool IsFormBusy { get; set; }

    private string? Busy => IsBusy || IsFormBusy ? "true" : null;

    public ValueTask FocusAsync() => _button.FocusAsync();

    private Task PressAsync() => OnClick.HasDelegate && !IsFormBusy ? RunOnceAsync(OnClick) : Task.CompletedTask;
}
