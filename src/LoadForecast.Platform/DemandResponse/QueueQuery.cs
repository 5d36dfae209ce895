using System.Linq.Expressions;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.DemandResponse;

public enum QueueScope
{
    All,
    Mine,
    Unowned,
    Selected,
    Pinned,
    Measured,
}

/// <summary>Which of a programme's candidates to list, the best by some figure first.</summary>
/// <param name="Search">A part of an id or of an attribute's value, in any case.</param>
public sealed record QueueQuery(
    string Search = "",
    CandidateState? State = null,
    QueueScope Scope = default,
    CandidateOrder Order = default
)
{
    internal IQueryable<QueueRow> Rows(PlatformDb db, Programme programme, string me)
    {
        string search = Search.Trim().ToUpperInvariant();
        IQueryable<Participation> measured = db.ResponsesFor(programme);
        IQueryable<ResponseEvent> pending = db
            .ResponseEvents.Where(called => called.PortfolioId == programme.PortfolioId)
            .Pending(db);
        IQueryable<QueueRow> rows =
            from candidate in db.Candidates
            where candidate.ProgrammeId == programme.Id && candidate.SearchText.Contains(search)
            join decision in db.Decisions
                on new { candidate.ProgrammeId, candidate.MeterId } equals new { decision.ProgrammeId, decision.MeterId }
                into decisions
            from decision in decisions.DefaultIfEmpty()
            select new QueueRow
            {
                Candidate = candidate,
                Decision = decision,
                Events = measured.Count(part => part.MeterId == candidate.MeterId),
                MeasuredKw = measured.Where(part => part.MeterId == candidate.MeterId).Average(part => part.ReductionKw),
                IsBeingMeasured = db.Participations.Any(part =>
                    part.PortfolioId == programme.PortfolioId
                    && part.MeterId == candidate.MeterId
                    && pending.Any(called => called.Id == part.EventId)
                ),
            };
        return Sorted(InScope(InState(rows), me));
    }

    private IQueryable<QueueRow> InState(IQueryable<QueueRow> rows) =>
        State switch
        {
            null => rows,
            CandidateState.New => rows.Where(row => row.Decision == null || row.Decision.State == CandidateState.New),
            _ => rows.Where(row => row.Decision!.State == State),
        };

    private IQueryable<QueueRow> InScope(IQueryable<QueueRow> rows, string me) =>
        Scope switch
        {
            QueueScope.Mine => rows.Where(row => row.Decision!.Owner == me),
            QueueScope.Unowned => rows.Where(row => row.Decision == null || row.Decision.Owner == ""),
            QueueScope.Selected => rows.Where(row => row.Candidate.IsSelected),
            QueueScope.Pinned => rows.Where(row => row.Decision!.IsPinned),
            QueueScope.Measured => rows.Where(row => row.Events > 0),
            _ => rows,
        };

    private IQueryable<QueueRow> Sorted(IQueryable<QueueRow> rows)
    {
        IQueryable<QueueRow> By(Expression<Func<QueueRow, double>> merit) =>
            rows.OrderByDescending(row => row.Candidate.IsEligible).ThenByDescending(merit).ThenBy(row => row.Candidate.Rank);

        return Order switch
        {
            CandidateOrder.ExpectedShed => By(row => row.Candidate.ExpectedShedKw),
            CandidateOrder.Expected => By(row => row.Candidate.ExpectedKw),
            CandidateOrder.Firm => By(row => row.Candidate.FirmKw),
            CandidateOrder.PeakShare => By(row => row.Candidate.PeakShare ?? double.MinValue),
            CandidateOrder.Consistency => By(row => row.Candidate.Consistency ?? double.MinValue),
            CandidateOrder.ForecastError => By(row => -row.Candidate.ForecastError ?? double.MinValue),
            CandidateOrder.BaselineError => By(row => -row.Candidate.BaselineError ?? double.MinValue),
            _ => rows.OrderBy(row => row.Candidate.Rank),
        };
    }
}

internal sealed class QueueRow
{
    public required RankedCandidate Candidate { get; init; }

    public required Decision? Decision { get; init; }

    public required int Events { get; init; }

    public required double? MeasuredKw { get; init; }

    public required bool IsBeingMeasured { get; init; }

    public QueueItem ToItem() =>
        new(
            Candidate.Read(),
            Candidate.IsSelected,
            Decision?.Standing ?? new Standing(),
            Events,
            IsBeingMeasured ? null : MeasuredKw,
            IsBeingMeasured
        );
}

/// <param name="Candidate">What is estimated of it.</param>
/// <param name="Events">How many of the portfolio's events it was measured in.</param>
/// <param name="MeasuredKw">Its mean reduction in those. Null while it is being measured.</param>
/// <param name="IsBeingMeasured">Whether the result of an event that called it may be about to change.</param>
public sealed record QueueItem(
    Candidate Candidate,
    bool IsSelected,
    Standing Standing,
    int Events,
    double? MeasuredKw,
    bool IsBeingMeasured
)
{
    public string MeterId => Candidate.MeterId;
}
