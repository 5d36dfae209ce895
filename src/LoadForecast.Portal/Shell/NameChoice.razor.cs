using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

public partial class NameChoice
{
    public const int MostListed = 200;
    public const int MostSuggested = 20;

    private readonly string _listId = $"names-{Guid.NewGuid():N}";
    private ElementReference _control;
    private string _typed = "";
    private string? _given;
    private bool _isAhead;

    [Parameter, EditorRequired]
    public required string Label { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<string> Names { get; set; }

    /// <summary>What the empty value is called, if it may be chosen.</summary>
    [Parameter]
    public string? None { get; set; }

    [Parameter]
    public string Value { get; set; } = "";

    [Parameter]
    public EventCallback<string> ValueChanged { get; set; }

    public ValueTask FocusAsync() => _control.FocusAsync();

    // One name may be the start of another, so its own choice coming back must not undo what has been typed since.
    protected override void OnParametersSet()
    {
        if (Value != _given)
        {
            (_typed, _given, _isAhead) = (_isAhead ? _typed : Value, Value, false);
        }
    }

    private Task ChooseAsync(string? name) => ValueChanged.InvokeAsync(name ?? "");

    private Task TakeTypedAsync()
    {
        string typed = _typed.Trim();
        string? name =
            Names.Contains(typed) || (typed == "" && None is not null)
                ? typed
                : Names.FirstOrDefault(each => each.Equals(typed, StringComparison.OrdinalIgnoreCase));
        if (name is null || name == Value)
        {
            return Task.CompletedTask;
        }

        _isAhead = true;
        return ChooseAsync(name);
    }
}
