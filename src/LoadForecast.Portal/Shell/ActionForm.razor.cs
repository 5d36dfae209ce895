using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

public partial class ActionForm
{
    private bool _isSent;

    [Parameter, EditorRequired]
    public EventCallback OnSubmit { get; set; }

    /// <summary>Why the last submission was refused. Only a form that was refused can be sent again unchanged.</summary>
    [Parameter, EditorRequired]
    public string? Error { get; set; }

    /// <summary>For a form that it makes sense to send again unchanged, such as one that starts a job.</summary>
    [Parameter]
    public bool CanRepeat { get; set; }

    [Parameter]
    public EventCallback Edited { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    [Parameter(CaptureUnmatchedValues = true)]
    public Dictionary<string, object>? Attributes { get; set; }

    private Task EditAsync()
    {
        _isSent = false;
        return Edited.InvokeAsync();
    }

    private async Task SubmitAsync()
    {
        if (!IsBusy && (!_isSent || CanRepeat || Error is not null))
        {
            _isSent = true;
            await RunOnceAsync(OnSubmit);
        }
    }
}
