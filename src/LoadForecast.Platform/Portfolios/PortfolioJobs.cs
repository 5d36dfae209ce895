using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Portfolios;

public sealed record PortfolioJob(Guid PortfolioId, Job Job);

/// <summary>A job names only its subject. This finds the portfolio that the subject belongs to.</summary>
public sealed class PortfolioJobs(Database database)
{
    /// <summary>The tenant's unfinished jobs that are no part of a run, oldest first.</summary>
    public async Task<IReadOnlyList<PortfolioJob>> ListOpenAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await (
            from job in db.Jobs.Open()
            join subject in DataSubjects(db) on job.SubjectId equals subject.Id
            orderby job.CreatedAt
            select new PortfolioJob(subject.PortfolioId, job)
        ).ToListAsync(cancellation);
    }

    /// <summary>All the jobs of a portfolio, its runs' included.</summary>
    internal static IQueryable<Job> Of(PlatformDb db, Guid portfolioId)
    {
        IQueryable<Guid> subjects = DataSubjects(db)
            .Where(subject => subject.PortfolioId == portfolioId)
            .Select(subject => subject.Id)
            .Concat(
                from run in db.Runs
                where run.PortfolioId == portfolioId
                join entry in db.RunEntries on run.Id equals entry.RunId
                select entry.Id
            );
        return db.Jobs.Where(job =>
            job.ChainId == portfolioId || job.SubjectId == portfolioId || subjects.Contains(job.SubjectId)
        );
    }

    private static IQueryable<Subject> DataSubjects(PlatformDb db) =>
        db
            .Uploads.Select(upload => new Subject { Id = upload.Id, PortfolioId = upload.PortfolioId })
            .Concat(db.DataVersions.Select(version => new Subject { Id = version.Id, PortfolioId = version.PortfolioId }))
            .Concat(db.Erasures.Select(erasure => new Subject { Id = erasure.Id, PortfolioId = erasure.PortfolioId }))
            .Concat(db.Groupings.Select(grouping => new Subject { Id = grouping.Id, PortfolioId = grouping.PortfolioId }))
            .Concat(db.Outlooks.Select(outlook => new Subject { Id = outlook.Id, PortfolioId = outlook.PortfolioId }))
            .Concat(db.Refits.Select(refit => new Subject { Id = refit.Id, PortfolioId = refit.PortfolioId }))
            .Concat(db.ForecastOrders.Select(order => new Subject { Id = order.Id, PortfolioId = order.PortfolioId }))
            .Concat(db.Deployments.Select(deployment => new Subject { Id = deployment.Id, PortfolioId = deployment.PortfolioId }))
            .Concat(db.RetentionPolicies.Select(policy => new Subject { Id = policy.Id, PortfolioId = policy.PortfolioId }))
            .Concat(db.Connections.Select(connection => new Subject { Id = connection.Id, PortfolioId = connection.PortfolioId }))
            .Concat(db.Programmes.Select(programme => new Subject { Id = programme.Id, PortfolioId = programme.PortfolioId }))
            .Concat(db.ResponseEvents.Select(called => new Subject { Id = called.Id, PortfolioId = called.PortfolioId }));

    private sealed class Subject
    {
        public Guid Id { get; init; }

        public Guid PortfolioId { get; init; }
    }
}
