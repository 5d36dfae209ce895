namespace LoadForecast.Platform.Jobs;

/// <summary>What has changed in a tenant's work since the last look. It says where to read again, and holds no data itself.</summary>
/// <param name="Ids">The subjects and chains of the jobs that have moved, and the portfolios of the steps that were audited.</param>
/// <param name="HasStartOrEnd">Whether the work on some subject has begun or ended, beyond making progress.</param>
public sealed record JobNews(IReadOnlySet<Guid> Ids, bool HasStartOrEnd)
{
    /// <summary>For when it is not known what has changed.</summary>
    public static readonly JobNews Anything = new(new HashSet<Guid>(), HasStartOrEnd: true) { IsOfAnything = true };

    private bool IsOfAnything { get; init; }

    public bool Touches(params IEnumerable<Guid> ids) => IsOfAnything || ids.Any(Ids.Contains);

    /// <summary>Whether something in the chain of one of the jobs has moved.</summary>
    public bool Touches(params IEnumerable<Job?> jobs) => Touches(jobs.OfType<Job>().Select(job => job.ChainId));
}
