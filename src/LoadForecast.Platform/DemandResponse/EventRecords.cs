using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.DemandResponse;

/// <summary>Every change of an event's result comes through here, so that none is lost. Call these within a transaction.</summary>
public static class EventRecords
{
    /// <summary>Gives a tracked event a new result. The one that it had is kept, if any customer's figures differ.</summary>
    /// <param name="report">Null for none, as when there are no readings for its time.</param>
    /// <param name="cause">Why they may differ, as a sentence.</param>
    public static async Task RecordAsync(
        this PlatformDb db,
        ResponseEvent called,
        EventReport? report,
        IReadOnlyDictionary<string, MeterOutcome[]> outcomes,
        string cause,
        DateTime now
    )
    {
        List<Participation> parts = await db.Participations.Where(part => part.EventId == called.Id).ToListAsync();
        if (called.Report is { } stored)
        {
            string method = EventReport.Load(stored).Method;
            Figures[] before = FiguresOf(parts.SelectMany(part => part.Read()), method);
            if (
                before is not []
                && !before.ToHashSet().SetEquals(FiguresOf(outcomes.Values.SelectMany(own => own), report?.Method))
            )
            {
                var earlier = new EarlierResult
                {
                    EventId = called.Id,
                    ReplacedAt = now,
                    Cause = cause,
                    Start = called.Start,
                    End = called.End,
                    Method = method,
                };
                db.Add(earlier);
                db.AddRange(
                    before.Select(own => new EarlierReduction
                    {
                        ResultId = earlier.Id,
                        PortfolioId = called.PortfolioId,
                        MeterId = own.MeterId,
                        BaselineKwh = own.BaselineKwh,
                        ActualKwh = own.ActualKwh,
                    })
                );
            }
        }

        called.Report = report?.Save();
        parts.ForEach(part => part.Record(outcomes.GetValueOrDefault(part.MeterId, []), report?.Method, called.Hours));
    }

    /// <summary>For a change after which the result is not that of this event any more.</summary>
    internal static Task WithdrawResultAsync(this PlatformDb db, ResponseEvent called, string cause, DateTime now)
    {
        called.Inputs = null;
        return db.RecordAsync(called, report: null, new Dictionary<string, MeterOutcome[]>(), cause, now);
    }

    // Rounded as in the files, since another processor may differ in the last digits.
    private static Figures[] FiguresOf(IEnumerable<MeterOutcome> outcomes, string? method) =>
        [
            .. from outcome in outcomes
            where outcome.Method == method && outcome.Reduction is not null
            select new Figures(
                outcome.MeterId,
                Math.Round(outcome.Reduction!.BaselineKwh, ResponseTables.Decimals),
                Math.Round(outcome.Reduction.ActualKwh, ResponseTables.Decimals)
            ),
        ];

    private sealed record Figures(string MeterId, double BaselineKwh, double ActualKwh);
}
