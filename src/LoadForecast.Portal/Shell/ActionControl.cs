using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Shell;

/// <summary>
/// A control that acts once. It is busy until the browser has shown the outcome, so a press made before then is dropped however
/// late it arrives. shell.js drops the second half of a double press that comes after a quick outcome.
/// </summary>
public abstract class ActionControl : ComponentBase
{
    [Inject]
    public required IJSRuntime Browser { get; set; }

    protected bool IsBusy { get; private set; }

    protected async Task RunOnceAsync(EventCallback action)
    {
        if (IsBusy)
        {
            return;
        }

        IsBusy = true;
        try
        {
            await action.InvokeAsync();
            await CatchUpAsync();
        }
        finally
        {
            IsBusy = false;
        }
    }

    // Messages keep their order, so the answer comes after every press that was already on its way.
    private async Task CatchUpAsync()
    {
        try
        {
            await Browser.InvokeVoidAsync("catchUp");
        }
        catch (Exception gone) when (gone is JSDisconnectedException or OperationCanceledException)
        {
            // Nothing more can come from a browser that has left.
        }
    }
}
