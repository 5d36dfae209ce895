using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Uploads;

public partial class UploadForm(IJSRuntime browser)
{
    private ElementReference _input;
    private (string Text, int Percent)? _progress;
    private string[] _errors = [];
    private string[] _chosen = [];

    /// <summary>Where each file is posted as soon as it is chosen. Without it, the files wait for <see cref="SendAsync"/>.</summary>
    [Parameter]
    public string? Address { get; set; }

    /// <summary>Which files are wanted.</summary>
    [Parameter, EditorRequired]
    public required RenderFragment ChildContent { get; set; }

    /// <summary>Gets the upload's id if exactly one file was chosen and taken.</summary>
    [Parameter]
    public EventCallback<Guid?> Uploaded { get; set; }

    /// <summary>The names of the files that wait.</summary>
    public IReadOnlyList<string> Chosen => _chosen;

    private bool IsSending => _progress is not null;

    [JSInvokable]
    public void ReportProgress(string name, int number, int files, int percent)
    {
        _progress = IsSending ? (files > 1 ? $"Uploading {name} ({number} of {files})" : $"Uploading {name}", percent) : null;
        StateHasChanged();
    }

    /// <summary>Posts the files that are chosen. Returns whether all were taken.</summary>
    public async Task<bool> SendAsync(string address)
    {
        _progress = ("Uploading", 0);
        _errors = [];
        _chosen = [];
        Sent[] sent;
        try
        {
            using var self = DotNetObjectReference.Create(this);
            await using IJSObjectReference script = await ScriptAsync();

            // Passing a token turns off the one-minute limit on calls to the browser.
            sent = await script.InvokeAsync<Sent[]>("send", CancellationToken.None, _input, address, self);
        }
        catch (JSDisconnectedException)
        {
            return false;
        }
        finally
        {
            _progress = null;
        }

        _errors = [.. sent.Select(file => file.Error).OfType<string>()];
        await Uploaded.InvokeAsync(sent is [var only] ? only.Id : null);
        StateHasChanged();
        return _errors is [];
    }

    private ValueTask<IJSObjectReference> ScriptAsync() =>
        browser.InvokeAsync<IJSObjectReference>("import", "./_content/LoadForecast.Portal/js/upload.js");

    private async Task ChooseAsync()
    {
        if (Address is not null)
        {
            await SendAsync(Address);
            return;
        }

        await using IJSObjectReference script = await ScriptAsync();
        _chosen = await script.InvokeAsync<string[]>("names", _input);
    }

    private sealed record Sent(Guid? Id, string? Error);
}
