using LoadForecast.Core;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

/// <summary>A meter's id goes in the query or the body, since a path cannot hold ids such as "a/b".</summary>
internal static class CandidateApi
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/programmes/{id:guid}/candidates", ListAsync).WithSummary("List the candidates, the best first");
        api.MapGet("/programmes/{id:guid}/files/{file}", FileAsync)
            .WithSummary(
                $"Download them with their notes, as {ProgrammeDownloads.CandidatesCsv}, {ProgrammeDownloads.CandidatesWorkbook} or {ProgrammeDownloads.CallList}"
            );
        api.MapPost("/programmes/{id:guid}/decisions", DecideAsync)
            .TakesIfMatch()
            .WithSummary(
                "Set the state, owner or pin of some candidates. What is left out stays. Undoing someone else's decision needs If-Match, or gets 409"
            );
        api.MapPost("/programmes/{id:guid}/notes", NoteAsync).WithSummary("Add a note on a candidate");
        api.MapGet("/programmes/{id:guid}/history", HistoryAsync)
            .WithSummary("List a candidate's notes and changes, newest first");
    }

    private static async Task<Page<Candidate>> ListAsync(
        Guid id,
        [AsParameters] Filter filter,
        int? page,
        Call call,
        CandidateLookup store,
        ProgrammeStore programmes
    )
    {
        // The terms may have changed since the figures were made.
        ProgrammeView view = await programmes.GetAsync(call.Caller, id, call.Token);
        ProgrammeRules rules = view.Ranking?.Rules ?? view.Terms.Rules;
        return Page.Of(await store.ListAsync(call.Caller, id, filter.ToQuery(), Page.Number(page), call.Token), item =>
            Of(item, rules)
        );
    }

    private static async Task<PushStreamHttpResult> FileAsync(
        Guid id,
        string file,
        [AsParameters] Filter filter,
        Call call,
        ProgrammeDownloads files
    ) => call.Send(await files.CandidatesAsync(call.Caller, id, file, filter.ToQuery(), call.Token));

    private static async Task<NoContent> DecideAsync(
        Guid id,
        Decision asked,
        Call call,
        CandidateLookup store,
        CandidateDecisions decisions
    )
    {
        call.Caller.TenantToManageCustomers();
        Stamp? seen = call.Seen;
        Dictionary<string, Standing> standings = [];
        foreach (string meter in asked.MeterIds is [] ? throw new InputException("Name at least one meter.") : asked.MeterIds)
        {
            Standing now = standings[meter] = (await store.GetAsync(call.Caller, id, meter, call.Token)).Standing;
            now.StampFor(meter).MustBe(seen, $"changed {InputException.Quote(meter)}, which is now {now.InWords()}");
        }

        await decisions.ChangeAsync(
            call.Caller,
            id,
            standings,
            new CandidateChange(asked.State, asked.Reason, asked.Owner, asked.IsPinned),
            call.Token,
            isUnseen: call.Request.Headers.IfMatch.ToString() == ""
        );
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> NoteAsync(Guid id, NewNote asked, Call call, CandidateDecisions decisions)
    {
        await decisions.AddNoteAsync(call.Caller, id, asked.MeterId, asked.Text, call.Token);
        return TypedResults.NoContent();
    }

    private static async Task<Page<Remark>> HistoryAsync(Guid id, string meter, int? page, Call call, CandidateLookup store)
    {
        await store.GetAsync(call.Caller, id, meter, call.Token);
        return Page.Of(
            (await store.HistoryAsync(call.Caller, id, meter, call.Token)).Select(entry => new Remark(
                entry.At,
                entry.By,
                entry.IsNote,
                entry.Text
            )),
            page
        );
    }

    private static Candidate Of(QueueItem item, ProgrammeRules rules)
    {
        var figures = item.Candidate;
        Standing standing = item.Standing;
        return new(
            item.MeterId,
            figures.Rank,
            figures.ExpectedKw,
            figures.FirmKw,
            item.IsSelected,
            figures.ExpectedShedKw,
            figures.FirmShedKw,
            figures.Obstacle,
            item.MeasuredKw,
            item.IsBeingMeasured,
            item.Events,
            standing.State,
            standing.Reason,
            standing.Owner,
            standing.IsPinned,
            string.Join(' ', Reasons.For(figures, rules).Select(reason => reason.Text)),
            Call.ETagOf(standing.StampFor(item.MeterId))
        );
    }

    /// <param name="MeasuredKw">Its mean reduction in past events, or null while one of them is being measured. The other figures are estimates.</param>
    /// <param name="Reason">Why it was rejected, if it was.</param>
    /// <param name="Explanation">Its figures in plain words.</param>
    internal sealed record Candidate(
        string MeterId,
        int Rank,
        double ExpectedKw,
        double FirmKw,
        bool Selected,
        double ExpectedShedKw,
        double FirmShedKw,
        string? Obstacle,
        double? MeasuredKw,
        bool IsBeingMeasured,
        int Events,
        CandidateState State,
        string Reason,
        string Owner,
        bool IsPinned,
        string Explanation,
        string Etag
    );

    internal sealed record Decision(
        string[] MeterIds,
        CandidateState? State = null,
        string Reason = "",
        string? Owner = null,
        bool? IsPinned = null
    );

    internal sealed record NewNote(string MeterId, string Text);

    internal sealed record Remark(DateTime At, string By, bool IsNote, string Text);

    internal sealed record Filter(
        [FromQuery(Name = "search")] string? Search,
        [FromQuery(Name = "state")] string? State,
        [FromQuery(Name = "scope")] string? Scope,
        [FromQuery(Name = "order")] string? Order
    )
    {
        public QueueQuery ToQuery() =>
            new(
                Search ?? "",
                Typed.Choice<CandidateState>(State, "state"),
                Typed.Choice<QueueScope>(Scope, "scope") ?? default,
                Typed.Choice<CandidateOrder>(Order, "order") ?? default
            );
    }
}
