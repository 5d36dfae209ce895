using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Jobs;

/// <summary>How far a tenant's open and recent jobs have come, summed up for each subject, and its latest audited steps.</summary>
internal sealed class JobSnapshot
{
    public static readonly JobSnapshot Empty = new([], []);

    // A job may come and go between two looks. This also allows for a worker's clock, and for a slow commit.
    private static readonly TimeSpan Recent = TimeSpan.FromMinutes(5);

    private readonly Dictionary<Subject, Standing> _subjects;
    private readonly Dictionary<Guid, DateTime> _audited;

    private JobSnapshot(Dictionary<Subject, Standing> subjects, Dictionary<Guid, DateTime> audited)
    {
        _subjects = subjects;
        _audited = audited;
    }

    public static async Task<JobSnapshot> ReadAsync(PlatformDb db, DateTime now, CancellationToken cancellation)
    {
        DateTime since = now - Recent;
        var subjects = await db
            .Jobs.Where(job => job.State == JobState.Queued || job.State == JobState.Running || job.FinishedAt >= since)
            .GroupBy(job => new { job.ChainId, job.SubjectId })
            .Select(jobs => new
            {
                jobs.Key,
                Standing = new Standing(
                    jobs.Sum(job => job.State == JobState.Queued ? 1 : 0),
                    jobs.Sum(job => job.State == JobState.Running ? 1 : 0),
                    jobs.Sum(job => job.State == JobState.Queued || job.State == JobState.Running ? job.Attempt : 0),
                    jobs.Sum(job => job.State == JobState.Running ? job.Progress : 0),
                    jobs.Max(job => job.FinishedAt)
                ),
            })
            .ToListAsync(cancellation);

        // A colleague's roll-back or new setting has no job, but it is audited.
        var audited = await db
            .AuditEntries.Where(entry => entry.At >= since && entry.PortfolioId != null)
            .GroupBy(entry => entry.PortfolioId)
            .Select(entries => new { entries.Key, At = entries.Max(entry => entry.At) })
            .ToListAsync(cancellation);
        return new JobSnapshot(
            subjects.ToDictionary(each => new Subject(each.Key.ChainId, each.Key.SubjectId), each => each.Standing),
            audited.ToDictionary(each => each.Key!.Value, each => each.At)
        );
    }

    /// <summary>Null if nothing has changed. What has only ceased to be recent is no news.</summary>
    public JobNews? Since(JobSnapshot earlier)
    {
        HashSet<Guid> ids = [.. _audited.Except(earlier._audited).Select(step => step.Key)];
        bool hasStartOrEnd = false;
        foreach (Subject subject in _subjects.Keys.Union(earlier._subjects.Keys))
        {
            Standing? before = earlier._subjects.GetValueOrDefault(subject);
            Standing? now = _subjects.GetValueOrDefault(subject);
            if (before != now && (now is not null || before!.IsOpen))
            {
                ids.UnionWith([subject.ChainId, subject.Id]);
                hasStartOrEnd |= before?.IsOpen != true || now?.IsOpen != true;
            }
        }

        return ids.Count > 0 ? new JobNews(ids, hasStartOrEnd) : null;
    }

    private sealed record Subject(Guid ChainId, Guid Id);

    private sealed record Standing(int Queued, int Running, int Attempts, double Progress, DateTime? LastFinishedAt)
    {
        public bool IsOpen => Queued + Running > 0;
    }
}
