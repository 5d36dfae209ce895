using LoadForecast.Platform.Uploads;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Uploads;

public partial class UploadForm(IJSRuntime browser)
{
    private UploadKind _kind;
    private ElementReference _input;
    private int? _percent;
    private string[] _errors = [];

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    [Parameter]
    public EventCallback Uploaded { get; set; }

    private bool IsSending => _percent is not null;

    private (string Columns, string Hint) Layout =>
        _kind switch
        {
            UploadKind.Readings => (
                "meter_id,timestamp,kwh",
                "Each reading is stamped with its interval's start, like 2013-06-01T14:00:00Z. Later files extend and revise earlier ones."
            ),
            UploadKind.Weather => (
                "timestamp,temperature_c",
                "At any step from minutes to a day. A daily record needs only its date."
            ),
            UploadKind.Holidays => ("date", "One local date per row, like 2013-12-25."),
            _ => ("meter_id,...", "Add a column for anything to group meters by, such as tariff."),
        };

    [JSInvokable]
    public void ReportProgress(int percent)
    {
        _percent = IsSending ? percent : null;
        StateHasChanged();
    }

    private async Task SendAsync()
    {
        (_percent, _errors) = (0, []);
        try
        {
            using var self = DotNetObjectReference.Create(this);
            await using IJSObjectReference script = await browser.InvokeAsync<IJSObjectReference>(
                "import",
                "./_content/LoadForecast.Portal/js/upload.js"
            );

            // Passing a token turns off the one-minute limit on calls to the browser.
            _errors = await script.InvokeAsync<string[]>(
                "send",
                CancellationToken.None,
                _input,
                $"portfolios/{PortfolioId}/uploads?kind={_kind}",
                self
            );
        }
        catch (JSDisconnectedException)
        {
            return;
        }
        finally
        {
            _percent = null;
        }

        await Uploaded.InvokeAsync();
    }
}
