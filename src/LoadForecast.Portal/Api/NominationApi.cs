using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Nominations;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using NodaTime;

namespace LoadForecast.Portal.Api;

internal static class NominationApi
{
    private const string OfDay = "/deployments/{id:guid}/nominations/{date}";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/deployments/{id:guid}/nominations", ListAsync)
            .WithSummary("List the approved and locked days, the latest first");
        api.MapGet(OfDay, GetAsync).WithSummary("Get a local day's nomination, with why it changed and the position to trade");
        api.MapPost($"{OfDay}/approve", ApproveAsync)
            .TakesIfMatch()
            .WithSummary("Approve it, so that later forecasts no longer change it");
        api.MapPost($"{OfDay}/reopen", ReopenAsync).WithSummary("Take the approval back");
        api.MapPost($"{OfDay}/overrides", OverrideAsync)
            .WithSummary("Override a period by a factor or an amount. Times are in UTC");
        api.MapPost($"{OfDay}/offers/{{eventId:guid}}", AllowForAsync)
            .WithSummary("Take a planned event's expected reduction off it, as an override");
        api.MapDelete("/deployments/{id:guid}/overrides/{overrideId:guid}", WithdrawAsync)
            .WithSummary("Withdraw an override from the days that are still open");
        api.MapGet($"{OfDay}/files/{{file}}", FileAsync)
            .WithSummary(
                $"Download it as {NominationFiles.CsvFile} or {NominationFiles.WorkbookFile}, or its {NominationFiles.PositionFile}"
            );
        api.MapGet("/nominations/{date}", TotalAsync)
            .WithSummary("Get the total of some portfolios, or of all, with their losses");
        api.MapGet("/nominations/{date}/files/{file}", TotalFileAsync)
            .WithSummary($"Download that as {NominationFiles.CsvFile} or {NominationFiles.WorkbookFile}");
    }

    private static async Task<Page<NominationLine>> ListAsync(Guid id, int? page, Call call, NominationStore store) =>
        Page.Of(await store.ListAsync(call.Caller, id, Page.Number(page), call.Token), day => new NominationLine(
            day.View.Day.ToDateOnly(),
            day.View.State,
            day.View.Nominated!.TotalKwh,
            day.View.Row!.ApprovedBy,
            day.View.Row.LockedAt,
            day.Result?.Wape,
            day.Result?.Bias,
            day.Result?.Cost
        ));

    private static async Task<Nomination> GetAsync(Guid id, string date, Call call, NominationStore store)
    {
        DeskView desk = await store.DeskAsync(call.Caller, id, NominationAddresses.DayOf(date), call.Token);
        NominationView view = desk.Nomination;
        NominatedDay day = desk.Nomination.Required;
        call.Tag((desk.Newer ?? day).Stamp);
        Value[] ValuesOf(Series kwh) => NominationApi.ValuesOf(kwh, day.Forecast.Grid);
        return new Nomination(
            view.Day.ToDateOnly(),
            view.State,
            view.Reasons,
            view.GateAt,
            day.TotalKwh,
            day.Basis,
            day.Forecast.Source?.ForecastId,
            ValuesOf(day.Total)
        )
        {
            IsLeading = desk.Leading is null,
            IsMadeAfterGate = day.IsMadeAfterwards,
            ApprovedBy = view.Row?.ApprovedBy,
            ApprovedAt = view.Row?.ApprovedAt,
            LockedAt = view.Row?.LockedAt,
            SincePrevious = day.SincePrevious,
            SinceLastWeek = day.SinceLastWeek,
            Overrides = [.. desk.Overrides.Select(each => Of(each, day))],
            Offers = desk.Offers,
            KwhIfNobodyActs = desk.IfNobodyActs?.TotalKwh,
            KwhOfNewerForecast = desk.Newer?.TotalKwh,
            Position = ValuesOf(desk.Position),
            PositionDoubts = desk.LaterDoubts,
            Actual = ValuesOf(desk.Actual),
            Rivals = desk.Rivals.ToDictionary(rival => rival.Name, rival => ValuesOf(rival.Kwh)),
            SimilarDays = desk.SimilarDays.ToDictionary(
                like => like.Day.ToDateOnly(),
                like => ValuesOf(day.Forecast.SeriesOf(like.Kwh))
            ),
        };
    }

    private static async Task<Nomination> ApproveAsync(
        Guid id,
        string date,
        Call call,
        NominationEditor editor,
        NominationStore store
    )
    {
        await editor.ApproveAsync(call.Caller, id, NominationAddresses.DayOf(date), call.Token, call.Seen);
        return await GetAsync(id, date, call, store);
    }

    private static Task<NoContent> ReopenAsync(Guid id, string date, Call call, NominationEditor editor) =>
        call.DoAsync((caller, _, token) => editor.ReopenAsync(caller, id, NominationAddresses.DayOf(date), token), id);

    private static async Task<Created<Override>> OverrideAsync(
        Guid id,
        string date,
        OverrideRequest asked,
        Call call,
        NominationEditor editor,
        NominationStore store
    )
    {
        static DateTime InUtc(DateTime time) =>
            time.Kind == DateTimeKind.Unspecified ? DateTime.SpecifyKind(time, DateTimeKind.Utc) : time.ToUniversalTime();
        LocalDate day = NominationAddresses.DayOf(date);
        Guid entered = await editor.OverrideAsync(
            call.Caller,
            id,
            day,
            asked with
            {
                From = InUtc(asked.From),
                To = InUtc(asked.To),
            },
            call.Token
        );
        return await CreatedAsync(id, day, entered, call, store);
    }

    private static async Task<Created<Override>> AllowForAsync(
        Guid id,
        string date,
        Guid eventId,
        Call call,
        NominationEditor editor,
        NominationStore store
    )
    {
        LocalDate day = NominationAddresses.DayOf(date);
        Guid overrideId = await editor.AllowForAsync(call.Caller, id, day, eventId, call.Token);
        return await CreatedAsync(id, day, overrideId, call, store);
    }

    private static async Task<Created<Override>> CreatedAsync(
        Guid id,
        LocalDate day,
        Guid overrideId,
        Call call,
        NominationStore store
    )
    {
        DeskView desk = await store.DeskAsync(call.Caller, id, day, call.Token);
        return TypedResults.Created(
            $"{ApiRoutes.Root}/deployments/{id}/nominations/{day:uuuu-MM-dd}",
            Of(desk.Overrides.Single(each => each.Id == overrideId), desk.Nomination.Nominated)
        );
    }

    private static Task<NoContent> WithdrawAsync(Guid id, Guid overrideId, Call call, NominationEditor editor) =>
        call.DoAsync((caller, _, token) => editor.WithdrawAsync(caller, id, overrideId, token), id);

    private static async Task<PushStreamHttpResult> FileAsync(
        Guid id,
        string date,
        string file,
        [AsParameters] FileQuery query,
        Call call,
        NominationFiles files
    ) => call.Send(await files.OpenAsync(call.Caller, id, NominationAddresses.DayOf(date), file, query.Terms(), call.Token));

    private static async Task<Total> TotalAsync(
        string date,
        string[] portfolio,
        string? minutes,
        Call call,
        NominationFiles files
    )
    {
        NominationTotal total = await files.TotalAsync(
            call.Caller,
            NominationAddresses.DayOf(date),
            NominationAddresses.PortfoliosOf(portfolio),
            FileTerms.Parse(null, minutes, null),
            call.Token
        );
        Value[] values = ValuesOf(total.Required.Kwh, total.Required.Grid);
        return new Total(
            total.Day.ToDateOnly(),
            total.State,
            values.Sum(value => (double)value.Kwh),
            [
                .. total.Parts.Select(part => new Part(
                    part.Portfolio.Id,
                    part.Deployment.Id,
                    part.State,
                    part.Required.TotalKwh,
                    part.Market.LossFactor
                )),
            ],
            values
        );
    }

    private static async Task<PushStreamHttpResult> TotalFileAsync(
        string date,
        string file,
        string[] portfolio,
        [AsParameters] FileQuery query,
        Call call,
        NominationFiles files
    ) =>
        call.Send(
            await files.OpenTotalAsync(
                call.Caller,
                NominationAddresses.DayOf(date),
                NominationAddresses.PortfoliosOf(portfolio),
                file,
                query.Terms(),
                call.Token
            )
        );

    private static Value[] ValuesOf(Series kwh, TimeGrid grid) =>
        [.. kwh.Measured().Select(each => new Value(grid.StartOf(each.Step).ToDateTimeUtc(), each.Value))];

    private static Override Of(NominationOverride entered, NominatedDay? day) =>
        new(
            entered.Id,
            entered.From,
            entered.To,
            entered.Factor,
            entered.AddKwh,
            entered.Segment,
            entered.Reason,
            day?.KwhOf(entered.Id),
            entered.CreatedBy,
            entered.CreatedAt,
            entered.WithdrawnBy,
            entered.WithdrawnAt
        );

    internal sealed record Value(DateTime Timestamp, float Kwh);

    /// <param name="Kwh">Like the values, at the meters and so without the grid's losses.</param>
    /// <param name="ForecastId">Null for a stand-in.</param>
    internal sealed record Nomination(
        DateOnly Date,
        NominationState State,
        IReadOnlyList<string> Reasons,
        DateTime GateAt,
        double Kwh,
        string Basis,
        Guid? ForecastId,
        Value[] Values
    )
    {
        public bool IsLeading { get; init; }

        public bool IsMadeAfterGate { get; init; }

        public string? ApprovedBy { get; init; }

        public DateTime? ApprovedAt { get; init; }

        public DateTime? LockedAt { get; init; }

        public Change? SincePrevious { get; init; }

        public Change? SinceLastWeek { get; init; }

        public required Override[] Overrides { get; init; }

        public required IReadOnlyList<EventOffer> Offers { get; init; }

        public double? KwhIfNobodyActs { get; init; }

        public double? KwhOfNewerForecast { get; init; }

        public required Value[] Position { get; init; }

        /// <summary>The checks that the forecast behind the position has failed.</summary>
        public required IReadOnlyList<string> PositionDoubts { get; init; }

        public required Value[] Actual { get; init; }

        public required Dictionary<string, Value[]> Rivals { get; init; }

        public required Dictionary<DateOnly, Value[]> SimilarDays { get; init; }
    }

    internal sealed record NominationLine(
        DateOnly Date,
        NominationState State,
        double Kwh,
        string? ApprovedBy,
        DateTime? LockedAt,
        double? Wape,
        double? Bias,
        double? Cost
    );

    /// <param name="KwhOnDay">What it adds to the day's nomination. Null if it is not in it.</param>
    internal sealed record Override(
        Guid Id,
        DateTime From,
        DateTime To,
        double? Factor,
        double? AddKwh,
        string? Segment,
        string Reason,
        double? KwhOnDay,
        string CreatedBy,
        DateTime CreatedAt,
        string? WithdrawnBy,
        DateTime? WithdrawnAt
    );

    internal sealed record Total(DateOnly Date, NominationState State, double Kwh, Part[] Parts, Value[] Values);

    internal sealed record Part(Guid PortfolioId, Guid DeploymentId, NominationState State, double Kwh, double LossFactor);
}
