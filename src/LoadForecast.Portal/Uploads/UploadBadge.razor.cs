using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class UploadBadge
{
    [Parameter, EditorRequired]
    public required UploadView View { get; set; }

    private (string Class, string Text) Look =>
        View.State switch
        {
            UploadState.Reading or UploadState.Importing => (
                "running",
                View.Job.State == JobState.Queued ? "Waiting" : $"{View.State} {Texts.Percent(View.Job.Progress, 0)}"
            ),
            UploadState.Open => ("caution", "Needs attention"),
            UploadState.Ready => ("running", "Ready to import"),
            UploadState.Imported => ("succeeded", "Imported"),
            UploadState.Failed => ("failed", "Failed"),
            _ => ("", "Undone"),
        };
}
