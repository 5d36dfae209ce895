using LoadForecast.Platform.Storage;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Shell;

public partial class RenameButton(IJSRuntime browser)
{
    private Attempt _attempt = new();
    private Editing? _editing;
    private ElementReference _dialog;
    private string _typed = "";
    private bool _hasOpened;

    [Parameter]
    public string Text { get; set; } = "Rename";

    [Parameter, EditorRequired]
    public required string Name { get; set; }

    [Parameter, EditorRequired]
    public required Stamp Stamp { get; set; }

    /// <summary>Takes the new name and the stamp that was seen, and gives the new stamp.</summary>
    [Parameter, EditorRequired]
    public required Func<string, Stamp, Task<Stamp>> Rename { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Renamed { get; set; }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_hasOpened)
        {
            _hasOpened = false;
            await browser.InvokeVoidAsync("openDialog", _dialog);
        }
    }

    private void Open() => (_attempt, _editing, _typed, _hasOpened) = (new(), new(Stamp), Name, true);

    private async Task SaveAsync()
    {
        await _editing!.SaveAsync(seen => Rename(_typed, seen));
        await browser.InvokeVoidAsync("closeDialog", _dialog);
        await Renamed.InvokeAsync();
    }
}
