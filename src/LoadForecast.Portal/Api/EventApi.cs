using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class EventApi
{
    private static readonly NamedOption Participant = new(
        "participant",
        "ID|ATTRIBUTE=VALUE",
        "Who was called. Repeat it for each meter, or leave its value empty for all. The enrolled customers if not given."
    );

    private static readonly NamedOption Order = NamedOptions.All[Setting.DateOrder];

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/programmes/{id:guid}/events", AddAsync)
            .WithSummary("Add events, for the enrolled customers or those named, and measure them");
        api.MapPost("/programmes/{id:guid}/event-files", UploadAsync)
            .WithSummary("Add the events of a CSV or Excel file, and measure them")
            .TakesFile([Participant, Order]);
        api.MapGet("/programmes/{id:guid}/events", ListAsync).WithSummary("List the events with their reductions, newest first");
        api.MapPost("/programmes/{id:guid}/measure", (Guid id, Call call, EventEditor editor) =>
                call.DoAsync(editor.MeasureAgainAsync, id)
            )
            .WithSummary("Measure again those that failed or are stale. New data has them measured by itself");
        api.MapGet("/programmes/{id:guid}/events/{eventId:guid}/files/{file}", FileAsync)
            .WithSummary(
                $"Download an event's {EventDownloads.CustomersCsv}, {EventDownloads.IntervalsCsv} or {EventDownloads.EarlierCsv}"
            );
        api.MapGet("/events/{id:guid}", GetAsync).WithSummary("Get an event, with whom it called and what it reported before");
        api.MapPatch("/events/{id:guid}", EditAsync)
            .TakesIfMatch()
            .WithSummary("Change its time, label or customers, and measure it again");
        api.MapDelete("/events/{id:guid}", (Guid id, Call call, EventEditor editor) =>
                call.DoAsync((caller, called, token) => editor.DeleteAsync(caller, called, call.Seen, token), id)
            )
            .WithSummary("Delete an event");
        api.MapGet("/programmes/{id:guid}/peaks", PeaksAsync)
            .WithSummary(
                "List the days ahead with their chance of a peak and hours to suggest. It takes a champion of one or more days"
            );
    }

    private static async Task<Accepted<Added>> AddAsync(
        Guid id,
        NewEvents asked,
        Call call,
        ProgrammeStore programmes,
        EventEditor editor
    )
    {
        call.Caller.TenantToManageCustomers();
        var zone = TimeZones.Named((await programmes.GetAsync(call.Caller, id, call.Token)).Portfolio.TimeZone);
        int added = await editor.AddAsync(
            call.Caller,
            id,
            [.. asked.Times.Select(time => EventTime.Parse(time ?? "", zone) with { Label = asked.Label.Trim() })],
            asked.Participants?.Select(meter => meter ?? "").ToArray(),
            call.Token
        );
        return Accepted(id, added);
    }

    private static async Task<Accepted<Added>> UploadAsync(Guid id, Call call, ProgrammeStore programmes, EventEditor editor)
    {
        call.Caller.TenantToManageCustomers();
        await programmes.GetAsync(call.Caller, id, call.Token);
        ILookup<string, string> query = call.Options([Participant.Name, Order.Name]);
        DateOrder? order = Typed.Choice<DateOrder>(query[FileRoutes.Plain(Order.Name)].LastOrDefault(), Order.Name);
        string[] named = [.. query[Participant.Name]];
        string[]? called = named switch
        {
            [] => null,
            [""] => [],
            _ => named,
        };
        return Accepted(
            id,
            await call.TakeFileAsync(
                (name, content) => editor.UploadAsync(call.Caller, id, name, content, called, call.Token, order)
            )
        );
    }

    private static Accepted<Added> Accepted(Guid programmeId, int added) =>
        TypedResults.Accepted($"{ApiRoutes.Root}/programmes/{programmeId}/events", new Added(added));

    private static async Task<Page<Event>> ListAsync(Guid id, int? page, Call call, ProgrammeStore programmes, EventResults store)
    {
        await programmes.GetAsync(call.Caller, id, call.Token);
        return Page.Of((await store.ListAsync(call.Caller, id, call.Token)).Select(LineOf), page);
    }

    private static async Task<EventInFull> GetAsync(Guid id, Call call, EventResults store)
    {
        EventDetails details = await store.DetailsAsync(call.Caller, id, call.Token);
        call.Tag(details.Stamp);
        return new EventInFull(
            LineOf(details.View),
            details.Called,
            [
                .. from total in await store.EarlierAsync(call.Caller, id, meterId: null, call.Token)
                let result = total.Result
                select new EarlierLine(
                    result.ReplacedAt,
                    result.Cause,
                    result.Start,
                    result.End,
                    result.Method,
                    total.Customers,
                    total.BaselineKwh,
                    total.ActualKwh,
                    total.ReductionKwh
                ),
            ]
        );
    }

    private static async Task<EventInFull> EditAsync(
        Guid id,
        EventEdit asked,
        Call call,
        ProgrammeStore programmes,
        EventResults store,
        EventEditor editor
    )
    {
        call.Caller.TenantToManageCustomers();
        Guid programmeId = (await store.DetailsAsync(call.Caller, id, call.Token)).View.Event.ProgrammeId;
        var zone = TimeZones.Named((await programmes.GetAsync(call.Caller, programmeId, call.Token)).Portfolio.TimeZone);
        var change = new EventChange(
            asked.Time is null ? null : EventTime.Parse(asked.Time, zone),
            asked.Label,
            asked.Participants?.Select(meter => meter ?? "").ToArray()
        );
        await editor.EditAsync(call.Caller, id, change, call.Seen, call.Token);
        return await GetAsync(id, call, store);
    }

    private static Event LineOf(EventView view)
    {
        ResponseEvent called = view.Event;
        Reduction? reduction = view.Report?.By().Reduction;
        return new Event(
            called.Id,
            called.Start,
            called.End,
            called.Label,
            called.Customers,
            view.Job?.State,
            view.Job?.Error,
            view.IsStale,
            view.Measured,
            view.Revisions,
            view.Report?.Method,
            reduction?.BaselineKwh,
            reduction?.ActualKwh,
            reduction?.Kwh,
            reduction?.MarginKwh
        );
    }

    private static async Task<Page<Peak>> PeaksAsync(Guid id, int? page, Call call, PeakForecasts store)
    {
        if (await store.AheadAsync(call.Caller, id, call.Token) is not { } ahead)
        {
            return Page.Of<Peak>([], page);
        }

        DateTime TimeOf(int step) => ahead.Calendar.Grid.StartOf(step).ToDateTimeUtc();
        return Page.Of(
            ahead.Days.Select(day => new Peak(
                day.Day.Date.ToDateOnly(),
                day.Chance,
                ahead.LevelKw,
                TimeOf(day.Suggested.First),
                TimeOf(day.Suggested.End),
                day.PeakKw,
                day.LowKw,
                day.HighKw,
                ahead.ReadingsEnd
            )),
            page
        );
    }

    private static async Task<PushStreamHttpResult> FileAsync(
        Guid id,
        Guid eventId,
        string file,
        string? method,
        Call call,
        EventDownloads files
    ) => call.Send(await files.OpenAsync(call.Caller, id, eventId, file, method, call.Token));

    /// <param name="Times">Local, such as 2013-07-10T14:00/16:00.</param>
    internal sealed record NewEvents(string?[] Times, string[]? Participants = null, string Label = "");

    /// <summary>What is left out stays as it is.</summary>
    /// <param name="Time">Local, such as 2013-07-10T14:00/16:00.</param>
    /// <param name="Participants">Ids, or one ATTRIBUTE=VALUE. An empty list means all meters.</param>
    internal sealed record EventEdit(string? Time = null, string? Label = null, string[]? Participants = null);

    /// <param name="Earlier">Newest first.</param>
    internal sealed record EventInFull(Event Event, IReadOnlyList<string> Participants, EarlierLine[] Earlier);

    internal sealed record EarlierLine(
        DateTime ReportedUntil,
        string Cause,
        DateTime Start,
        DateTime End,
        string Method,
        int MeasuredCustomers,
        double BaselineKwh,
        double ActualKwh,
        double ReductionKwh
    );

    internal sealed record Added(int Events);

    /// <param name="Chance">That the load in the window passes <paramref name="LevelKw"/>.</param>
    /// <param name="Start">Of the suggested hours.</param>
    /// <param name="PeakKw">The highest forecast in the window. Its 90% band follows.</param>
    internal sealed record Peak(
        DateOnly Day,
        double? Chance,
        double? LevelKw,
        DateTime Start,
        DateTime End,
        double PeakKw,
        double LowKw,
        double HighKw,
        DateTime? ReadingsEnd
    );

    /// <param name="MeasuredCustomers">How many of the customers the kWh are of.</param>
    /// <param name="Revisions">How many earlier results it has.</param>
    /// <param name="MarginKwh">Half the width of the reduction's 90% interval.</param>
    internal sealed record Event(
        Guid Id,
        DateTime Start,
        DateTime End,
        string Label,
        int Customers,
        JobState? State,
        string? Error,
        bool IsStale,
        int MeasuredCustomers,
        int Revisions,
        string? Method,
        double? BaselineKwh,
        double? ActualKwh,
        double? ReductionKwh,
        double? MarginKwh
    );
}
