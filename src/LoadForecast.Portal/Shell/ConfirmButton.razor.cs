using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Shell;

public partial class ConfirmButton
{
    private readonly string _id = $"confirm-{Guid.NewGuid():N}";
    private readonly Attempt _attempt = new();
    private (string Question, object? Subject)? _asked;

    /// <summary>On the button that asks.</summary>
    [Parameter, EditorRequired]
    public required string Text { get; set; }

    [Parameter, EditorRequired]
    public required string Question { get; set; }

    /// <summary>What it acts on, where the question does not tell. If either changes while the dialog is open, it refuses.</summary>
    [Parameter]
    public object? Subject { get; set; }

    /// <summary>What will be lost.</summary>
    [Parameter, EditorRequired]
    public required RenderFragment ChildContent { get; set; }

    /// <summary>On the button that confirms.</summary>
    [Parameter]
    public string Answer { get; set; } = "Delete for good";

    /// <summary>For a step that matters but loses nothing.</summary>
    [Parameter]
    public bool IsUndoable { get; set; }

    /// <summary>Tells it from others with the same text, for those who cannot see its row.</summary>
    [Parameter]
    public string? Label { get; set; }

    [Parameter]
    public Variant Variant { get; set; } = Variant.Outlined;

    [Parameter]
    public Size Size { get; set; } = Size.Medium;

    [Parameter, EditorRequired]
    public EventCallback Confirmed { get; set; }

    private Color Color => IsUndoable ? Color.Primary : Color.Error;

    private string? Busy => IsBusy ? "true" : null;

    private bool IsOutdated => _asked is { } asked && !asked.Equals((Question, Subject));

    private Task ConfirmAsync() => IsOutdated ? Task.CompletedTask : _attempt.RunAsync(() => RunOnceAsync(Confirmed));
}
