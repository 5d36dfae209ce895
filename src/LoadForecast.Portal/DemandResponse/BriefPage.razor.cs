using Microsoft.JSInterop;

namespace LoadForecast.Portal.DemandResponse;

public partial class BriefPage(IJSRuntime browser)
{
    // No more fit on one page.
    private const int MostNotes = 2,
        MostAttributes = 5;

    private async Task PrintAsync() => await browser.InvokeVoidAsync("print", CancellationToken.None);
}
