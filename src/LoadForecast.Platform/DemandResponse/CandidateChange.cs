using LoadForecast.Core;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>What someone asks to change of a <see cref="Standing"/>. A part that is null stays as it is, whoever set it.</summary>
public sealed record CandidateChange(
    CandidateState? State = null,
    string Reason = "",
    string? Owner = null,
    bool? IsPinned = null
)
{
    /// <summary>Whether it would replace an enrolment or a rejection, which a customer has agreed or someone has given a reason for.</summary>
    public bool Overturns(Standing standing) =>
        standing.State is CandidateState.Enrolled or CandidateState.Rejected
        && State is { } state
        && (state != standing.State || (standing.IsBarred && Reason.Trim() != standing.Reason));

    /// <summary>The standing after the change. It is refused if it would undo something that its author has not seen.</summary>
    internal Standing Apply(string meterId, Standing seen, Standing now)
    {
        CandidateState state = State ?? now.State;
        bool isRejected = state == CandidateState.Rejected;
        string reason = State is null ? now.Reason : Reason.Trim();
        var next = new Standing(state, isRejected ? reason : "", Owner ?? now.Owner, !isRejected && (IsPinned ?? now.IsPinned));

        bool Overwrites<T>(Func<Standing, T> part) => !Equals(part(now), part(seen)) && !Equals(part(now), part(next));
        if (Overwrites(of => (of.State, of.Reason)) || Overwrites(of => of.Owner) || Overwrites(of => of.IsPinned))
        {
            throw new ConflictException(
                $"changed {InputException.Quote(meterId)}: {string.Join(' ', Differences(seen, now)).TrimEnd('.')}",
                now.StampFor(meterId)
            );
        }

        if (isRejected && reason is "" or { Length: > Decision.LongestReason })
        {
            throw new InputException($"Give the reason for rejecting, in at most {Decision.LongestReason} characters.");
        }

        return isRejected && IsPinned == true
            ? throw new InputException(
                $"{InputException.Quote(meterId)} is rejected, so it cannot be pinned. Give it another state first."
            )
            : next;
    }

    /// <summary>
    /// The entries that decided what a step takes back or replaces. Moving a customer on, giving it its first owner and
    /// pinning it undo nothing.
    /// </summary>
    /// <param name="history">The candidate's changes, newest first, in the words of <see cref="Differences"/>.</param>
    internal IEnumerable<HistoryEntry> Undone(Standing now, Standing next, IEnumerable<HistoryEntry> history)
    {
        HistoryEntry? Latest(bool isUndone, Func<string, bool> tells) =>
            isUndone ? history.FirstOrDefault(entry => tells(entry.Text)) : null;

        return new[]
        {
            Latest(Overturns(now) || next.State < now.State, text => text.Split(' ')[0] is "Moved" or "Rejected"),
            Latest(now.Owner != "" && next.Owner != now.Owner, text => text.Contains($"Given to {now.Owner}.")),
            Latest(now.IsPinned && !next.IsPinned, text => text.EndsWith("Pinned.", StringComparison.Ordinal)),
        }.OfType<HistoryEntry>();
    }

    /// <summary>What changed, as sentences.</summary>
    internal static IEnumerable<string> Differences(Standing before, Standing after)
    {
        if ((before.State, before.Reason) != (after.State, after.Reason))
        {
            yield return after.IsBarred ? $"Rejected ({after.Reason})." : $"Moved from {before.State} to {after.State}.";
        }

        if (before.Owner != after.Owner)
        {
            yield return after.Owner == "" ? "Left without an owner." : $"Given to {after.Owner}.";
        }

        if (before.IsPinned != after.IsPinned)
        {
            yield return after.IsPinned ? "Pinned." : "Unpinned.";
        }
    }
}
