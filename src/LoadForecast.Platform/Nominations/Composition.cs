using LoadForecast.Core.Metering;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Market;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>Makes a day's nomination of a forecast: first the terms, then each override in turn.</summary>
internal static class Composition
{
    private const int Week = 7;

    /// <summary>With the reasons for its changes.</summary>
    /// <param name="drafts">The day's, the newest first.</param>
    /// <param name="knownAt">By when a rival must have issued, to be blended in.</param>
    public static async Task<NominatedDay> ComposeAsync(
        this Desk desk,
        LocalDate day,
        DayForecast forecast,
        DayForecast[] drafts,
        DateTime knownAt
    )
    {
        List<NominationOverride> overrides = await desk.OverridesAsync(day);
        NominatedDay now = await ApplyAsync(desk, day, forecast, overrides.Where(each => each.WithdrawnAt is null), knownAt);
        now = now with { Reasons = [.. forecast.Doubts.Select(doubt => doubt.Text)] };
        if (
            forecast is { SincePrevious: { } change, Source.IssuedAt: var replaced }
            && Array.Find(drafts, each => each.Source!.ForecastId == forecast.PreviousId) is { } previous
        )
        {
            // The previous issue is taken as it stood when this one replaced it.
            NominatedDay before = await ApplyAsync(
                desk,
                day,
                previous,
                overrides.Where(each => each.CreatedAt < replaced && !(each.WithdrawnAt < replaced)),
                replaced
            );
            now = now with { SincePrevious = change.Between(before, now) };
        }

        return
            forecast.SinceLastWeek is { } weekly
            && await desk.LockedAsync(new DateInterval(day.PlusDays(-Week), day.PlusDays(-Week))) is [var lastWeek]
            ? now with
            {
                SinceLastWeek = weekly.Between(lastWeek, now),
            }
            : now;
    }

    /// <summary>The totals of a forecast's segments, by their ids.</summary>
    public static async Task<Dictionary<string, Series>> SegmentsAsync(this Desk desk, DayForecast forecast) =>
        forecast.Source is { } source
            ? (await desk.Db.ReadForecastBlockAsync(source.ForecastId, position: 0, desk.Cancellation))
                .Skip(1)
                .ToDictionary(segment => segment.Id, segment => segment.Forecast.Values)
            : [];

    private static async Task<NominatedDay> ApplyAsync(
        Desk desk,
        LocalDate day,
        DayForecast forecast,
        IEnumerable<NominationOverride> overrides,
        DateTime knownAt
    )
    {
        (float[] kwh, string basis) = await UnderTermsAsync(desk, day, forecast, knownAt);
        // Only net load can be below zero, whatever the terms and the overrides add up to.
        float floor = forecast.Channel == Channel.Net ? float.NegativeInfinity : 0;
        List<AppliedOverride> applied = [];
        Dictionary<string, Series>? segments = null;
        kwh = Array.ConvertAll(kwh, value => Math.Max(value, floor));
        foreach (NominationOverride each in overrides)
        {
            Series segment = each.Segment is null
                ? default
                : (segments ??= await desk.SegmentsAsync(forecast)).GetValueOrDefault(each.Segment);
            double Subject(int at) =>
                each.Segment is null ? kwh[at]
                : segment.IsEmpty ? each.SegmentShare * forecast.Kwh[at]
                : float.IsNaN(segment[forecast.First + at]) ? 0
                : segment[forecast.First + at];
            float[] after =
            [
                .. kwh.Select(
                    (value, at) => Math.Max((float)(value + each.KwhAt(forecast.Grid, forecast.First + at, Subject(at))), floor)
                ),
            ];
            applied.Add(
                new AppliedOverride(each.Id, each.Reason, each.CreatedBy, [.. after.Zip(kwh, (with, without) => with - without)])
            );
            kwh = after;
        }

        return new NominatedDay(forecast, basis, applied, kwh, knownAt);
    }

    // The quantile's distance from the forecast is added to the blend, so that a rival does not dilute the lean.
    private static async Task<(float[] Kwh, string Basis)> UnderTermsAsync(
        Desk desk,
        LocalDate day,
        DayForecast forecast,
        DateTime knownAt
    )
    {
        NominationTerms terms = desk.Deployment.ReadTerms();
        Guid portfolioId = desk.Portfolio.Id;
        int? level = terms.Quantile switch
        {
            _ when forecast.Quantiles is [] => null,
            NominationTerms.Forecast => null,
            NominationTerms.Cheapest => Lean.For(
                day,
                await desk.Db.PricesUpToAsync(portfolioId, forecast.Grid, forecast.Span, desk.Cancellation),
                new LocalCalendar(forecast.Grid, desk.Zone)
            )?.Quantile,
            var name => QuantileLevels.Names.ToList().IndexOf(name),
        };
        Series rival = terms.Rival is null
            ? default
            : Array
                .Find(await desk.Db.RivalsAsync(portfolioId, forecast.Grid, forecast.Span, desk.Cancellation), each =>
                    each.Name == terms.Rival
                )
                ?.Dated()
                .KnownAt(Instant.FromDateTimeUtc(knownAt), forecast.Grid, forecast.Span)
                ?? default;

        // Nobody checks a rival's file, and one in the wrong unit must not reach the market.
        bool isBlended = DraftChecks.IsCredible(rival, forecast);
        float At(float own, int at) =>
            (level is { } chosen && float.IsFinite(forecast.Quantiles[chosen][at]) ? forecast.Quantiles[chosen][at] : own)
            + (
                isBlended && float.IsFinite(rival[forecast.First + at])
                    ? (float)(terms.RivalShare * (rival[forecast.First + at] - own))
                    : 0
            );
        string what =
            level is { } quantile ? $"The forecast's {QuantileLevels.Names[quantile]}"
            : forecast.Source is null ? "A stand-in"
            : "The forecast";
        return (
            [.. forecast.Kwh.Select(At)],
            terms.Rival is null ? what
            : isBlended ? $"{what}, blended with {100 * terms.RivalShare:0.#}% of {terms.Rival}"
            : $"{what}, without {terms.Rival}, which {(rival.IsEmpty ? "has issued nothing for the day" : "is too far from it")}"
        );
    }
}
