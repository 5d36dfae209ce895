using LoadForecast.Core.Phasors;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Phasors;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class RecordingApi
{
    private const string Channels = "channels";
    private const string Window = "window";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/recordings", ReceiveAsync)
            .WithSummary("Upload phasor measurements, and search them for events")
            .TakesFile([
                new NamedOption(Channels, "REGEX", "Use only the columns whose names match. All that hold numbers if not given."),
                new NamedOption(Window, "SAMPLES", "The length of the sliding window. Chosen from the recording if not given."),
            ]);
        api.MapGet("/recordings", ListAsync).WithSummary("List the recordings, newest first");
        api.MapGet("/recordings/{id:guid}", GetAsync).WithSummary("Get a recording, with how it was read");
        api.MapGet("/recordings/{id:guid}/events", EventsAsync).WithSummary("List its events, earliest first");
        api.MapGet("/recordings/{id:guid}/original", async (Guid id, Call call, RecordingStore store) =>
                call.Send(await store.OriginalAsync(call.Caller, id, call.Token))
            )
            .WithSummary("Download it as it was sent");
        api.MapPut("/recordings/{id:guid}/settings", SearchAgainAsync)
            .TakesIfMatch()
            .WithSummary("Search it again, with other channels or another window");
        api.MapDelete("/recordings/{id:guid}", (Guid id, Call call, RecordingStore store) => call.DoAsync(store.DeleteAsync, id))
            .WithSummary("Delete it with its events");
    }

    private static async Task<Accepted<RecordingState>> ReceiveAsync(Call call, RecordingStore store)
    {
        // A large body should not be read only to be refused.
        call.Caller.TenantToAnalyse();
        ILookup<string, string> query = call.Options([Channels, Window]);
        var settings = SearchSettings.Read(query[Channels].LastOrDefault(), query[Window].LastOrDefault());
        Guid id = await call.TakeFileAsync(
            (name, content) => store.ReceiveAsync(call.Caller, name, content, settings, call.Token)
        );
        return await AcceptedAsync(id, call, store);
    }

    private static async Task<Accepted<RecordingState>> SearchAgainAsync(
        Guid id,
        SearchSettings settings,
        Call call,
        RecordingStore store
    )
    {
        await store.SearchAgainAsync(call.Caller, id, settings, call.Token, call.Seen);
        return await AcceptedAsync(id, call, store);
    }

    private static async Task<Accepted<RecordingState>> AcceptedAsync(Guid id, Call call, RecordingStore store) =>
        TypedResults.Accepted($"{ApiRoutes.Root}/recordings/{id}", await GetAsync(id, call, store));

    private static async Task<Page<RecordingLine>> ListAsync(int? page, Call call, RecordingStore store) =>
        Page.Of(await store.ListAsync(call.Caller, Page.Number(page), Page.Size, call.Token), view => new RecordingLine(
            view.Recording.Id,
            view.Recording.FileName,
            view.Job.State,
            view.Recording.Events,
            view.Recording.CreatedBy,
            view.Recording.CreatedAt
        ));

    private static async Task<RecordingState> GetAsync(Guid id, Call call, RecordingStore store)
    {
        ((Recording recording, Job job), RecordingReport? report) = await store.GetAsync(call.Caller, id, call.Token);
        call.Tag(recording.Stamp);
        return new RecordingState(
            id,
            recording.FileName,
            new SearchSettings(recording.ChannelPattern, recording.Window),
            job.State,
            job.Error,
            recording.Events,
            report?.Timing,
            report?.Window,
            report?.Channels ?? [],
            report?.Notes ?? []
        );
    }

    private static async Task<Page<GridEventLine>> EventsAsync(Guid id, int? page, Call call, RecordingStore store)
    {
        (_, RecordingReport report) = await store.SearchedAsync(call.Caller, id, call.Token);
        return Page.Of(
            from found in report.Events
            select new GridEventLine(
                found.Start,
                found.End,
                found.Duration,
                report.Timing.TimeOf(found.Start),
                found.Duration * report.Timing.Period,
                found.Severity,
                found.Returned,
                [
                    .. found.Moves.Select(move => new MovedChannel(
                        report.Channels[move.Channel].Name,
                        move.Change,
                        move.Deviations
                    )),
                ]
            ),
            page
        );
    }

    internal sealed record RecordingLine(
        Guid Id,
        string FileName,
        JobState State,
        int? Events,
        string CreatedBy,
        DateTime CreatedAt
    );

    internal sealed record RecordingState(
        Guid Id,
        string FileName,
        SearchSettings Settings,
        JobState State,
        string? Error,
        int? Events,
        RecordingTiming? Timing,
        int? Window,
        IReadOnlyList<PhasorChannel> Channels,
        IReadOnlyList<string> Notes
    );

    internal sealed record GridEventLine(
        int StartSample,
        int EndSample,
        int DurationSamples,
        DateTime? StartTime,
        double? DurationSeconds,
        double Severity,
        bool Returned,
        MovedChannel[] Channels
    );

    internal sealed record MovedChannel(string Name, double Change, double Deviations);
}
