using LoadForecast.Core.Market;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>Reads nominations.</summary>
public sealed class NominationStore(Database database, ComingWeeks weeks, TimeProvider clock)
{
    public const int PageSize = 10;

    private const int DaysOfResults = 14;
    private const double MeasuredShare = 0.9;

    private DateTime Now => clock.GetUtcNow().UtcDateTime;

    /// <param name="day">Null for the next day to lock if it has been forecast, and else the one that locked last.</param>
    public async Task<NominationView> GetAsync(Caller caller, Guid deploymentId, LocalDate? day, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return await ViewAsync(await Desk.OpenAsync(db, deploymentId, Now, cancellation), day);
    }

    public async Task<NominationTerms> TermsAsync(Caller caller, Guid deploymentId, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        return (await db.GetAsync<Deployment>(deploymentId, cancellation)).ReadTerms();
    }

    /// <param name="asked">As for <see cref="GetAsync"/>.</param>
    public async Task<DeskView> DeskAsync(Caller caller, Guid deploymentId, LocalDate? asked, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Desk desk = await Desk.OpenAsync(db, deploymentId, Now, cancellation);
        NominationView view = await ViewAsync(desk, asked);

        LocalDate day = view.Day;
        LocalDate last = LocalDate.Min(view.Day, desk.Today);
        var days = new DateInterval(last.PlusDays(-DaysOfResults), last);
        PastLoad past = await desk.PastLoadAsync(days);
        List<NominationOverride> overrides = await desk.OverridesAsync(day);
        bool isOpen = view.State != NominationState.Locked && view.GateAt > desk.Now;
        var result = new DeskView(view, isOpen, overrides)
        {
            Result = (await ResultsAsync(desk, past, days)).LastOrDefault(),
            Leading =
                await Desk.LeadingAsync(db, desk.Portfolio.Id, day, cancellation) is { } leading && leading.Id != deploymentId
                    ? leading
                    : null,
            Offers = isOpen ? await EventOffer.OnAsync(desk, day) : [],
            Outdated = isOpen ? await OutdatedAsync(desk, overrides) : [],
        };
        if (view.Nominated is not { Forecast: var forecast } nominated)
        {
            return result;
        }

        (Series later, string[] doubts) =
            view.State == NominationState.Locked && past.Fits(forecast) ? await LaterAsync(caller, desk, view) : (default, []);
        Instant knownAt = Instant.FromDateTimeUtc(view.State == NominationState.Locked ? nominated.KnownAt : desk.Now);
        return result with
        {
            IfNobodyActs =
                view.State == NominationState.Held
                && await Gate.ChooseAsync(desk, day) is { } chosen
                && chosen.Stamp != nominated.Stamp
                    ? chosen
                    : null,
            Newer =
                view.State == NominationState.Approved
                && await desk.DraftsAsync(day) is [var newest, ..] drafts
                && newest.Source != forecast.Source
                    ? await desk.ComposeAsync(day, newest, drafts, desk.Now)
                    : null,
            Later = later,
            LaterDoubts = doubts,
            Actual = past.Fits(forecast) ? past.Of(day, past.Actual) : default,
            Rivals =
            [
                .. (await db.RivalsAsync(desk.Portfolio.Id, forecast.Grid, forecast.Span, cancellation))
                    .Select(rival => (rival.Name, Kwh: rival.Dated().KnownAt(knownAt, forecast.Grid, forecast.Span)))
                    .Where(rival => !rival.Kwh.IsEmpty),
            ],
            SimilarDays = past.Fits(forecast) ? [.. past.SimilarTo(day, forecast.Celsius)] : [],
            Segments = isOpen ? [.. (await desk.SegmentsAsync(forecast)).Keys] : [],
        };
    }

    /// <summary>The nomination of each portfolio that nominates, in the order of their names.</summary>
    /// <param name="day">Null for each one's own, as for <see cref="GetAsync"/>.</param>
    public async Task<IReadOnlyList<NominationView>> LeadingAsync(Caller caller, LocalDate? day, CancellationToken cancellation)
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        async Task<NominationView?> OfAsync(Deployment? live, LocalDate? asked)
        {
            if (live is null)
            {
                return null;
            }

            Desk desk = await Desk.OfAsync(db, live, Now, cancellation);
            return await ViewAsync(desk, asked);
        }

        async Task<LocalDate?> DefaultDayAsync(Guid portfolioId)
        {
            Deployment? daysAhead = await db.DaysAheadAsync(portfolioId, cancellation);
            NominationView? usual = await OfAsync(daysAhead, null);
            return usual?.Day;
        }

        List<Guid> portfolioIds = await db
            .Portfolios.OrderBy(each => each.NormalisedName)
            .Select(each => each.Id)
            .ToListAsync(cancellation);
        List<NominationView> views = [];
        foreach (Guid id in portfolioIds)
        {
            if ((day ?? await DefaultDayAsync(id)) is not { } shown)
            {
                continue;
            }

            Deployment? leading = await Desk.LeadingAsync(db, id, shown, cancellation);
            if (await OfAsync(leading, shown) is { } view)
            {
                views.Add(view);
            }
        }

        return views;
    }

    /// <summary>The approved and locked days, the latest first.</summary>
    public async Task<Paged<(NominationView View, DayResult? Result)>> ListAsync(
        Caller caller,
        Guid deploymentId,
        int page,
        CancellationToken cancellation
    )
    {
        await using PlatformDb db = database.Open(caller.TenantToRead());
        Desk desk = await Desk.OpenAsync(db, deploymentId, Now, cancellation);
        var paging = new Paging(await desk.Nominations.CountAsync(cancellation), PageSize, page);
        List<NominationView> views = [];
        foreach (
            DateOnly day in await desk
                .Nominations.Select(each => each.Day)
                .OrderByDescending(day => day)
                .Skip(paging.Skipped)
                .Take(PageSize)
                .ToListAsync(cancellation)
        )
        {
            views.Add(await NominationView.OfAsync(desk, LocalDate.FromDateOnly(day)));
        }

        if (views is [])
        {
            return new([], paging);
        }

        var days = new DateInterval(views[^1].Day, views[0].Day);
        DayResult[] results = await ResultsAsync(desk, await desk.PastLoadAsync(days), days);
        return new([.. views.Select(view => (view, Array.Find(results, result => result.Day == view.Day)))], paging);
    }

    private static async Task<NominationView> ViewAsync(Desk desk, LocalDate? asked)
    {
        NominationView view = await NominationView.OfAsync(desk, asked ?? desk.NextDay);
        return
            asked is null
            && view.Nominated is null
            && view.Day != desk.Today.PlusDays(1)
            && await desk.NominationAsync(view.Day.PlusDays(-1)) is not null
            ? await NominationView.OfAsync(desk, view.Day.PlusDays(-1))
            : view;
    }

    private static async Task<DayResult[]> ResultsAsync(Desk desk, PastLoad past, DateInterval days)
    {
        Prices prices = await desk.Db.PricesAsync(
            desk.Portfolio.Id,
            past.Calendar.Grid,
            StepRange.Of(days, past.Calendar),
            desk.Cancellation
        );
        return
        [
            .. from nominated in await desk.LockedAsync(days)
            where past.Fits(nominated.Forecast)
            let actual = past.Actual.Where(nominated.Total)
            where actual.CountMeasured() >= MeasuredShare * nominated.Kwh.Length
            let placing = Contest
                .Of(past.Calendar, [actual], [new Contender(LiveWorth.Nominated, ContenderKind.Own, nominated.Total)], prices)
                .Placings[0]
            select new DayResult(past.Calendar[actual.First].Date, placing.Wape, placing.Bias, placing.Cost),
        ];
    }

    private static async Task<NominationOverride[]> OutdatedAsync(Desk desk, List<NominationOverride> overrides)
    {
        NominationOverride[] ofEvents = [.. overrides.Where(each => each is { EventId: not null, WithdrawnAt: null })];
        Guid[] ids = [.. ofEvents.Select(each => each.EventId!.Value)];
        List<ResponseEvent> events = ids is []
            ? []
            : await desk.Db.ResponseEvents.Where(called => ids.Contains(called.Id)).ToListAsync(desk.Cancellation);
        return
        [
            .. ofEvents.Where(each =>
                !events.Exists(called => (called.Id, called.Start, called.End) == (each.EventId, each.From, each.To))
            ),
        ];
    }

    private async Task<(Series Kwh, string[] Doubts)> LaterAsync(Caller caller, Desk desk, NominationView view)
    {
        NominatedDay nominated = view.Nominated!;
        if ((await weeks.GetAsync(caller, view.Portfolio.Id, view.Day, desk.Cancellation))?.Week.Days.First() is not { } day)
        {
            return (default, []);
        }

        bool IsLater(IssuedForecast forecast) =>
            forecast.IssuedAt > view.GateAt
            && forecast.Id != nominated.Forecast.Source?.ForecastId
            && !(forecast.IssuedAt < nominated.Forecast.Source?.IssuedAt);
        ForecastStretch later = day with { Parts = [.. day.Parts.Where(part => IsLater(part.View.Line.Forecast))] };
        IEnumerable<DayForecast> checks = (await desk.DraftsAsync(view.Day))
            .Concat(await desk.DraftsAsync(view.Day, ofOthers: true))
            .Where(draft => later.Parts.Any(part => part.View.Line.Forecast.Id == draft.Source!.ForecastId));
        return (
            later.Total.Forecast.Values.Map(
                (step, kwh) => kwh + nominated.Overrides.Sum(applied => applied.Kwh[step - nominated.Forecast.First])
            ),
            [.. checks.SelectMany(draft => draft.Doubts).Select(doubt => doubt.Text).Distinct()]
        );
    }
}
