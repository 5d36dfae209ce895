using LoadForecast.Platform.Jobs;

namespace LoadForecast.Platform.Uploads;

public enum UploadState
{
    Reading,

    /// <summary>Its preview has a question or a fault.</summary>
    Open,
    Ready,
    Importing,
    Imported,
    Failed,
    Undone,
}

/// <param name="Job">Its latest job.</param>
/// <param name="CanUndo">Whether it has changed the portfolio's data.</param>
public sealed record UploadView(Upload Upload, Job Job, bool CanUndo)
{
    public UploadState State =>
        (Job.Kind == JobKind.Import, Job.State) switch
        {
            (false, JobState.Queued or JobState.Running) => UploadState.Reading,
            (true, JobState.Queued or JobState.Running) => UploadState.Importing,
            (false, JobState.Succeeded) => Upload.Problem is null ? UploadState.Ready : UploadState.Open,
            (true, JobState.Succeeded) => Upload.UndoneAt is null ? UploadState.Imported : UploadState.Undone,
            _ => UploadState.Failed,
        };

    /// <summary>Whether its last reading left nothing open.</summary>
    public bool IsUnderstood => State is UploadState.Ready or UploadState.Imported or UploadState.Undone;

    /// <summary>Whether it is outside the portfolio's data, and so can be read another way.</summary>
    public bool CanChange => State is not (UploadState.Importing or UploadState.Imported);
}
