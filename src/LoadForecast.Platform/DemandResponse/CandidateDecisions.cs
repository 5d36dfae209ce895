using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

public sealed record DecisionStep(string MeterId, Standing Before, Standing After);

/// <summary>A change would have undone someone else's decision, and its author did not say that they had seen it.</summary>
public sealed class UnseenDecisionException(string message) : InputException(message);

/// <summary>Records what account managers decide, and keeps the history of it.</summary>
public sealed class CandidateDecisions(Database database, JobSignal signal, TimeProvider clock)
{
    private const int IdsPerQuery = 500;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <summary>The users who can own a candidate.</summary>
    public async Task<IReadOnlyList<string>> OwnersAsync(Caller caller, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await Owners(db).OrderBy(name => name).ToListAsync(cancellation);
    }

    /// <summary>Changes all the candidates, or none. Other people's changes to other parts of them stay.</summary>
    /// <param name="seen">Each meter's standing as the caller last saw it.</param>
    /// <param name="isUnseen">Whether the caller has not looked, and so may undo only its own decisions.</param>
    /// <returns>What did change, for <see cref="UndoAsync"/>.</returns>
    public async Task<IReadOnlyList<DecisionStep>> ChangeAsync(
        Caller caller,
        Guid programmeId,
        IReadOnlyDictionary<string, Standing> seen,
        CandidateChange change,
        CancellationToken cancellation,
        bool isUnseen = false
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        if (change.Owner is { Length: > 0 } owner && owner != caller.Name && !await Owners(db).ContainsAsync(owner, cancellation))
        {
            throw new InputException(
                $"{InputException.Quote(owner)} is not one of your account managers or admins. Choose one of them."
            );
        }

        (Decision Decision, Standing After)[] changes =
        [
            .. from decision in await DecisionsAsync(db, programmeId, seen.Keys, cancellation)
            select (decision, change.Apply(decision.MeterId, seen[decision.MeterId], decision.Standing)),
        ];
        foreach (var some in isUnseen ? changes.Chunk(IdsPerQuery) : [])
        {
            string[] ids = [.. some.Select(step => step.Decision.MeterId)];
            ILookup<string, HistoryEntry> history = (
                await db
                    .CandidateHistory.AsNoTracking()
                    .Where(entry => entry.ProgrammeId == programmeId && !entry.IsNote && ids.Contains(entry.MeterId))
                    .OrderByDescending(entry => entry.At)
                    .ToListAsync(cancellation)
            ).ToLookup(entry => entry.MeterId);
            if (
                some.SelectMany(step => change.Undone(step.Decision.Standing, step.After, history[step.Decision.MeterId]))
                    .FirstOrDefault(entry => entry.By != caller.Name) is
                { } theirs
            )
            {
                throw new UnseenDecisionException(
                    $"This would undo what {theirs.By} decided for {InputException.Quote(theirs.MeterId)}: {theirs.Text} Nothing was saved. Leave that meter out, or read it and send its etag as If-Match."
                );
            }
        }

        return await CommitAsync(db, caller, programmeId, changes, cancellation);
    }

    /// <summary>Takes a change back, but not for the candidates that have been changed again since.</summary>
    /// <returns>How many were put back.</returns>
    public async Task<int> UndoAsync(
        Caller caller,
        Guid programmeId,
        IReadOnlyList<DecisionStep> steps,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await using var transaction = await db.LockTenantAsync(cancellation);
        var changes =
            from decision in await db.Decisions.Where(decision => decision.ProgrammeId == programmeId).ToListAsync(cancellation)
            join step in steps on decision.MeterId equals step.MeterId
            where decision.Standing == step.After
            select (decision, step.Before);
        return (await CommitAsync(db, caller, programmeId, changes, cancellation)).Count;
    }

    public async Task AddNoteAsync(Caller caller, Guid programmeId, string meterId, string note, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToManageCustomers());
        await RequireCandidatesAsync(db, programmeId, [meterId], cancellation);
        if (note.Trim().Length is 0 or > HistoryEntry.LongestText)
        {
            throw new InputException($"Write a note of 1 to {HistoryEntry.LongestText:N0} characters.");
        }

        Record(db, caller, programmeId, meterId, note.Trim(), isNote: true);
        await db.SaveChangesAsync(cancellation);
    }

    private static IQueryable<string> Owners(PlatformDb db) =>
        db.OwnUsers()
            .Where(user => !user.IsDisabled && (user.Role == Role.AccountManager || user.Role == Role.TenantAdmin))
            .Select(user => user.UserName!);

    private static async Task RequireCandidatesAsync(
        PlatformDb db,
        Guid programmeId,
        string[] ids,
        CancellationToken cancellation
    )
    {
        if (
            await db.Candidates.CountAsync(row => row.ProgrammeId == programmeId && ids.Contains(row.MeterId), cancellation)
            < ids.Length
        )
        {
            throw new NotFoundException("candidate");
        }
    }

    // A meter that nobody has decided on yet gets its row now.
    private static async Task<List<Decision>> DecisionsAsync(
        PlatformDb db,
        Guid programmeId,
        IEnumerable<string> meterIds,
        CancellationToken cancellation
    )
    {
        List<Decision> decisions = [];
        foreach (string[] ids in meterIds.Chunk(IdsPerQuery))
        {
            await RequireCandidatesAsync(db, programmeId, ids, cancellation);
            Dictionary<string, Decision> stored = await db
                .Decisions.Where(decision => decision.ProgrammeId == programmeId && ids.Contains(decision.MeterId))
                .ToDictionaryAsync(decision => decision.MeterId, cancellation);
            decisions.AddRange(
                ids.Select(id =>
                    stored.GetValueOrDefault(id) ?? db.Add(new Decision { ProgrammeId = programmeId, MeterId = id }).Entity
                )
            );
        }

        return decisions;
    }

    private async Task<IReadOnlyList<DecisionStep>> CommitAsync(
        PlatformDb db,
        Caller caller,
        Guid programmeId,
        IEnumerable<(Decision Decision, Standing After)> changes,
        CancellationToken cancellation
    )
    {
        List<DecisionStep> steps = [];
        foreach ((Decision decision, Standing after) in changes.Where(change => change.After != change.Decision.Standing))
        {
            steps.Add(new(decision.MeterId, decision.Standing, after));
            Record(
                db,
                caller,
                programmeId,
                decision.MeterId,
                string.Join(' ', CandidateChange.Differences(decision.Standing, after)),
                isNote: false
            );
            decision.Take(after);
        }

        if (steps.Exists(step => (step.Before.IsRequired, step.Before.IsBarred) != (step.After.IsRequired, step.After.IsBarred)))
        {
            await db.QueueSelectionAsync(programmeId, Now, cancellation);
        }

        await db.CommitAsync(signal, cancellation);
        return steps;
    }

    private void Record(PlatformDb db, Caller caller, Guid programmeId, string meterId, string text, bool isNote) =>
        db.CandidateHistory.Add(
            new HistoryEntry
            {
                ProgrammeId = programmeId,
                MeterId = meterId,
                At = Now,
                By = caller.Name,
                IsNote = isNote,
                Text = text,
            }
        );
}
