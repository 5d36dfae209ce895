using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

public partial class Field
{
    private readonly string _id = $"field-{Guid.NewGuid():N}";

    [Parameter, EditorRequired]
    public required string Label { get; set; }

    [Parameter]
    public string Value { get; set; } = "";

    [Parameter]
    public EventCallback<string> ValueChanged { get; set; }

    /// <summary>Makes it a list to choose from.</summary>
    [Parameter]
    public IEnumerable<(string Value, string Text)>? Choices { get; set; }

    [Parameter]
    public bool IsDate { get; set; }

    [Parameter]
    public bool IsSecret { get; set; }

    [Parameter]
    public int Lines { get; set; } = 1;

    [Parameter]
    public string? Placeholder { get; set; }

    /// <summary>The id of a datalist with suggestions.</summary>
    [Parameter]
    public string? List { get; set; }

    [Parameter]
    public string? Help { get; set; }

    [Parameter]
    public string? Error { get; set; }

    private Dictionary<string, object> Described =>
        new() { ["aria-describedby"] = $"{_id}-help", ["aria-invalid"] = Error is null ? "false" : "true" };

    // Inside a form, this is rendered before its owner's new value reaches it. The old one would wipe out what has been typed since.
    private Task SetAsync(string? value)
    {
        Value = value ?? "";
        return ValueChanged.InvokeAsync(Value);
    }
}
