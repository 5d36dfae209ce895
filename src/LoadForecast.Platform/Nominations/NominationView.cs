using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>How a locked day did, as far as its readings have come.</summary>
/// <param name="Cost">Null without prices.</param>
public sealed record DayResult(LocalDate Day, double? Wape, double? Bias, double? Cost);

/// <summary>A day's nomination as it stands.</summary>
/// <param name="Nominated">Null until the day has been forecast.</param>
public sealed record NominationView(
    Portfolio Portfolio,
    Deployment Deployment,
    LocalDate Day,
    DateTime GateAt,
    NominationState State,
    NominatedDay? Nominated,
    Nomination? Row
)
{
    public DateTimeZone Zone => TimeZones.Named(Portfolio.TimeZone);

    public MarketTerms Market => Nominated?.Market ?? Portfolio.ReadMarket();

    public IReadOnlyList<string> Reasons => Nominated?.Reasons ?? [];

    public NominatedDay Required =>
        Nominated
        ?? throw new NotFoundException(
            "nomination",
            $"There is no nomination for {Day:uuuu-MM-dd}. Ask for a forecast of that day."
        );

    internal static async Task<NominationView> OfAsync(Desk desk, LocalDate day)
    {
        Nomination? row = await desk.NominationAsync(day);
        NominatedDay? nominated =
            row is not null ? NominatedDay.Load(row.Data)
            : await desk.DraftsAsync(day) is [var newest, ..] drafts ? await desk.ComposeAsync(day, newest, drafts, desk.Now)
            : null;
        NominationState state = row switch
        {
            { LockedAt: not null } => NominationState.Locked,
            not null => NominationState.Approved,
            _ => nominated?.Forecast.IsSound == false ? NominationState.Held : NominationState.Draft,
        };
        return new NominationView(
            desk.Portfolio,
            desk.Deployment,
            day,
            nominated?.GateAt ?? desk.GateOf(day),
            state,
            nominated,
            row
        );
    }
}

/// <summary>A nomination with all that an analyst judges it by.</summary>
/// <param name="IsOpen">Whether it can still be changed.</param>
/// <param name="Overrides">All that touch its day, also the withdrawn.</param>
public sealed record DeskView(NominationView Nomination, bool IsOpen, IReadOnlyList<NominationOverride> Overrides)
{
    /// <summary>The deployment that the portfolio nominates this day by, if that is another.</summary>
    public Deployment? Leading { get; init; }

    /// <summary>What would be locked in place of a held draft.</summary>
    public NominatedDay? IfNobodyActs { get; init; }

    /// <summary>What an approved day would be with the forecast that has come since.</summary>
    public NominatedDay? Newer { get; init; }

    /// <summary>After the lock: the latest forecast, with the overrides that were locked. It is empty until one has come.</summary>
    public Series Later { get; init; }

    /// <summary>Why that forecast would be held, if it were a draft.</summary>
    public IReadOnlyList<string> LaterDoubts { get; init; } = [];

    /// <summary>What is left to buy, or with a minus to sell.</summary>
    public Series Position => Later.Map((step, kwh) => kwh - Nomination.Nominated!.Total[step]);

    public Series Actual { get; init; }

    public IReadOnlyList<(string Name, Series Kwh)> Rivals { get; init; } = [];

    public IReadOnlyList<SimilarDay> SimilarDays { get; init; } = [];

    public IReadOnlyList<string> Segments { get; init; } = [];

    public IReadOnlyList<EventOffer> Offers { get; init; } = [];

    /// <summary>The overrides whose event has been moved or deleted since.</summary>
    public IReadOnlyList<NominationOverride> Outdated { get; init; } = [];

    /// <summary>Of this day if it has readings, and else of the latest locked one that has.</summary>
    public DayResult? Result { get; init; }
}
