using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;

namespace LoadForecast.Platform.Uploads;

/// <summary>What is known of a file as it arrives.</summary>
/// <param name="Job">Whether it is previewed or imported.</param>
internal sealed record IncomingUpload(Guid PortfolioId, string FileName, string Sender, JobKind Job)
{
    /// <summary>Null if the file is to show that itself.</summary>
    public UploadKind? Kind { get; init; }

    public ReadingOptions? Options { get; init; }

    public string? Rival { get; init; }

    public Guid? ConnectionId { get; init; }

    /// <summary>Asked once it is stored, in the transaction that would add it. Its own changes are saved either way.</summary>
    public Func<Upload, Task<bool>>? IsWantedAsync { get; init; }
}
