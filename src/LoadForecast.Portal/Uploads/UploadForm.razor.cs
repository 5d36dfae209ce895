using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Uploads;

public partial class UploadForm(IJSRuntime browser)
{
    private ElementReference _input;
    private (string Text, int Percent)? _progress;
    private string[] _errors = [];

    /// <summary>Where each file is posted.</summary>
    [Parameter, EditorRequired]
    public required string Address { get; set; }

    /// <summary>Which files are wanted.</summary>
    [Parameter, EditorRequired]
    public required RenderFragment ChildContent { get; set; }

    /// <summary>Gets the upload's id if exactly one file was chosen and taken.</summary>
    [Parameter]
    public EventCallback<Guid?> Uploaded { get; set; }

    private bool IsSending => _progress is not null;

    [JSInvokable]
    public void ReportProgress(string name, int number, int files, int percent)
    {
        _progress = IsSending ? (files > 1 ? $"Uploading {name} ({number} of {files})" : $"Uploading {name}", percent) : null;
        StateHasChanged();
    }

    private async Task SendAsync()
    {
        (_progress, _errors) = (("Uploading", 0), []);
        Sent[] sent;
        try
        {
            using var self = DotNetObjectReference.Create(this);
            await using IJSObjectReference script = await browser.InvokeAsync<IJSObjectReference>(
                "import",
                "./_content/LoadForecast.Portal/js/upload.js"
            );

            // Passing a token turns off the one-minute limit on calls to the browser.
            sent = await script.InvokeAsync<Sent[]>("send", CancellationToken.None, _input, Address, self);
        }
        catch (JSDisconnectedException)
        {
            return;
        }
        finally
        {
            _progress = null;
        }

        _errors = [.. sent.Select(file => file.Error).OfType<string>()];
        await Uploaded.InvokeAsync(sent is [var only] ? only.Id : null);
    }

    private sealed record Sent(Guid? Id, string? Error);
}
