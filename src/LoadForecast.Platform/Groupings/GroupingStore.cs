using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Groupings;

/// <param name="Study">Null until the job has succeeded.</param>
public sealed record GroupingView(SavedGrouping Saved, Job Job, GroupingStudy? Study);

public sealed class GroupingStore(Database database, JobSignal signal, AuditTrail audit, TimeProvider clock)
{
    private const int DaysForDataDelay = 7;

    /// <summary>A day that the first forecast of a default test period knows, even with late readings, so that a run accepts the grouping.</summary>
    public static DateOnly DefaultLastDay(DateOnly first, DateOnly last)
    {
        if (first == last)
        {
            return last;
        }

        var split = Split.Choose(LocalDate.FromDateOnly(first), LocalDate.FromDateOnly(last));
        return split.TestFrom.PlusDays(-1 - Math.Min(DaysForDataDelay, split.TrainingDays / 4)).ToDateOnly();
    }

    /// <summary>The portfolio's named groupings, which runs can use.</summary>
    public async Task<IReadOnlyList<SavedGrouping>> ListAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await db
            .Groupings.Where(grouping => grouping.PortfolioId == portfolioId && grouping.Name != null)
            .OrderBy(grouping => grouping.NormalisedName)
            .ToListAsync(cancellation);
    }

    public async Task<SavedGrouping?> FindDraftAsync(Caller caller, Guid portfolioId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await Drafts(db, caller, portfolioId).FirstOrDefaultAsync(cancellation);
    }

    public async Task<GroupingView> GetAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());

        // The job is read first, so that one which shows as finished always comes with its groups.
        Job? job = await db.Jobs.SingleOrDefaultAsync(
            job => job.SubjectId == id && job.Kind == JobKind.StudyGrouping,
            cancellation
        );
        GroupingContent? content = await db.ContentOfAsync(id, cancellation);
        return new GroupingView(
            await db.GetGroupingAsync(id, cancellation),
            job ?? throw new NotFoundException("grouping"),
            content is null ? null : GroupingStudy.Load(content.Data)
        );
    }

    /// <summary>Queues a draft, in place of the caller's earlier one in this portfolio.</summary>
    /// <param name="lastDay">The last day whose readings it may see. <see cref="DefaultLastDay"/> if null.</param>
    public async Task<Guid> DraftAsync(
        Caller caller,
        Guid portfolioId,
        GroupingRule rule,
        DateOnly? lastDay,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await db.GetAsync<Portfolio>(portfolioId, cancellation);
        if (await db.LatestVersionAsync(portfolioId, cancellation) is not { FirstDay: { } first, LastDay: { } last } data)
        {
            throw new InputException("This portfolio has no readings to group. Upload some first.");
        }

        Check(rule);
        if (lastDay < first || lastDay > last)
        {
            throw new InputException($"The readings run from {first:O} to {last:O}. Choose a last day in that range.");
        }

        var draft = new SavedGrouping
        {
            PortfolioId = portfolioId,
            Kind = rule.Kind,
            Size = rule.Size,
            Profile = rule.Profile,
            Attribute = rule.Attribute,
            DataVersion = data.Number,
            LastDay = lastDay ?? DefaultLastDay(first, last),
            CreatedBy = caller.Name,
            CreatedAt = clock.GetUtcNow().UtcDateTime,
        };
        db.AddRange(
            draft,
            new Job
            {
                Kind = JobKind.StudyGrouping,
                SubjectId = draft.Id,
                ChainId = draft.Id,
                Stage = 0,
                CreatedAt = draft.CreatedAt,
            }
        );
        await SaveWithoutAsync(db, Drafts(db, caller, portfolioId), cancellation);
        signal.Raise();
        return draft.Id;
    }

    /// <summary>Saves a draft under a name, or renames a grouping. The runs that used it follow, so that they can still be cloned.</summary>
    public async Task<Stamp> NameAsync(Caller caller, Guid id, string name, CancellationToken cancellation, Stamp? seen = null)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        SavedGrouping grouping = await ReadyAsync(db, id, cancellation);
        name = Typed.Name(name, "the grouping", SavedGrouping.LongestName);
        if (grouping.Name is { } before && before != name)
        {
            grouping.NameStamp.MustBe(seen, $"named this grouping {InputException.Quote(before)}");

            // An earlier run had another grouping of that name.
            IQueryable<Guid> runs = db
                .Runs.Where(run => run.PortfolioId == grouping.PortfolioId && run.CreatedAt >= grouping.CreatedAt)
                .Select(run => run.Id);
            await db
                .RunEntries.Where(entry => entry.SavedGrouping == before && runs.Contains(entry.RunId))
                .ExecuteUpdateAsync(set => set.SetProperty(entry => entry.SavedGrouping, name), cancellation);
        }

        (grouping.Name, grouping.NormalisedName) = (name, name.ToUpperInvariant());
        IQueryable<SavedGrouping> others = db.Groupings.Where(other =>
            other.PortfolioId == grouping.PortfolioId && other.Id != id
        );
        if (await others.AnyAsync(other => other.NormalisedName == grouping.NormalisedName, cancellation))
        {
            throw new InputException($"There is already a grouping named {InputException.Quote(name)}. Choose another name.");
        }

        await db.CommitAsync(signal, cancellation);
        return grouping.NameStamp;
    }

    public async Task MoveAsync(
        Caller caller,
        Guid id,
        string meterId,
        string group,
        CancellationToken cancellation,
        Stamp? seen = null
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        await using var transaction = await db.LockTenantAsync(cancellation);
        SavedGrouping grouping = await ReadyAsync(db, id, cancellation);
        GroupingContent content = await db.ContentOfAsync(id, cancellation) ?? throw new NotFoundException("grouping");
        var study = GroupingStudy.Load(content.Data);
        Grouping moved = study.Grouping.Move(meterId, group);
        if (!ReferenceEquals(moved, study.Grouping))
        {
            grouping.GroupsStamp.MustBe(seen, "moved a meter of this grouping");
            content.Data = (study with { Grouping = moved }).Save();
            grouping.Groups = moved.Groups.Count(each => each.Meters.Count > 0);
            grouping.Moves++;
            await db.CommitAsync(signal, cancellation);
        }
    }

    public async Task DeleteAsync(Caller caller, Guid id, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToAnalyse());
        if (await db.GetGroupingAsync(id, cancellation) is { Name: { } name } saved)
        {
            audit.Record(db, caller.Name, AuditTopic.Deletions, $"Deleted the grouping {name}.", saved.PortfolioId);
        }

        await SaveWithoutAsync(db, db.Groupings.Where(grouping => grouping.Id == id), cancellation);
    }

    private static void Check(GroupingRule rule)
    {
        if (rule.Kind is GroupingKind.Single or GroupingKind.All)
        {
            throw new InputException(
                "One model for each meter, or one for all, needs no grouping. Choose it in the run instead."
            );
        }

        if (
            GroupingRule.SizeOption(rule.Kind) is { } size
            && size.Normalise(rule.Size is { } number ? $"{number}" : "auto") is null
        )
        {
            throw new InputException($"The grouping's size is out of range. Give {size.Range}.");
        }

        if (rule is { Kind: GroupingKind.Attribute, Attribute: "" })
        {
            throw new InputException("Choose the attribute to group by. If there is none, upload the meters' attributes first.");
        }
    }

    private static IQueryable<SavedGrouping> Drafts(PlatformDb db, Caller caller, Guid portfolioId) =>
        db.Groupings.Where(grouping =>
            grouping.PortfolioId == portfolioId && grouping.Name == null && grouping.CreatedBy == caller.Name
        );

    private static async Task<SavedGrouping> ReadyAsync(PlatformDb db, Guid id, CancellationToken cancellation) =>
        await db.GetGroupingAsync(id, cancellation) is { Groups: > 0 } grouping
            ? grouping
            : throw new InputException("This grouping has no groups yet. Wait until they are shown.");

    // A job whose row is gone stops at its next heartbeat, and cannot write.
    private static async Task SaveWithoutAsync(PlatformDb db, IQueryable<SavedGrouping> deleted, CancellationToken cancellation)
    {
        await using var transaction = await db.LockTenantAsync(cancellation);
        await db.Jobs.Where(job => deleted.Any(grouping => grouping.Id == job.SubjectId)).ExecuteDeleteAsync(cancellation);
        await deleted.ExecuteDeleteAsync(cancellation);
        await db.SaveChangesAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }
}
