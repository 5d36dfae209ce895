using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.QuickStarts;

/// <summary>A portfolio that is being taken from its first file to its first nomination. The row goes once it has one.</summary>
public sealed class QuickStart : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    public required DateTime CreatedAt { get; init; }

    /// <summary>Until when a portal is taking its next step.</summary>
    public DateTime? BusyUntil { get; set; }

    /// <summary>Why its next step was refused. It is tried again when the data has changed.</summary>
    public string? Problem { get; set; }

    public int ProblemVersion { get; set; }
}

public enum QuickStartStep
{
    Reading,
    Weather,
    Testing,
    Training,
    Forecasting,
    Done,
}

/// <summary>How far a portfolio is on the way to its first nomination.</summary>
public sealed record QuickStartView(Portfolio Portfolio, QuickStartStep Step)
{
    /// <summary>Why it has stopped, if it has.</summary>
    public string? Problem { get; init; }

    /// <summary>The checks that the nomination has failed.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The file that waits for an answer.</summary>
    public Guid? UnclearUploadId { get; init; }

    public Guid? RunId { get; init; }

    /// <summary>Whether its next steps are taken by themselves.</summary>
    public bool IsGuided { get; init; }

    /// <summary>What is due now, if it is not waiting for a job or a person.</summary>
    internal Func<Task>? Next { get; init; }
}
