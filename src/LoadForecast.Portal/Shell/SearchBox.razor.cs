using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

public partial class SearchBox(NavigationManager navigation)
{
    private string _text = "";
    private bool _isAhead;

    [Parameter, EditorRequired]
    public required string Label { get; set; }

    /// <summary>The URL's <c>search</c>, which typing sets.</summary>
    [Parameter, EditorRequired]
    public string? Value { get; set; }

    // The URL follows a round trip behind the keys, and must not undo them until it has caught up.
    protected override void OnParametersSet()
    {
        _isAhead &= (Value ?? "") != _text;
        _text = _isAhead ? _text : Value ?? "";
    }

    private void Search()
    {
        _isAhead = true;
        navigation.Set(("search", _text), ("page", null));
    }
}
