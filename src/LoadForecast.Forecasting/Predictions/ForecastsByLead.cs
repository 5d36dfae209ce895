using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>
/// One model's forecasts from a run of origins. Their spans may overlap, so they are kept by lead: every origin's first day, every
/// origin's second, and so on. Within a lead each step is forecast once.
/// </summary>
/// <param name="Leads">A lead's origins are parts of the views' spans, in the same order. The last spans may be too short to have one.</param>
public sealed record ForecastsByLead(IReadOnlyList<AsOf> Views, IReadOnlyList<ForecastSet> Leads)
{
    /// <summary>The first lead, which is all there is of the next interval or of one day.</summary>
    public ForecastSet Nearest => Leads[0];

    /// <summary>What forecasts over paths had to assume, at the last origin.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Runs of origins that follow each other, as one.</summary>
    public static ForecastsByLead Concat(IReadOnlyList<ForecastsByLead> runs) =>
        runs is [var only]
            ? only
            : new ForecastsByLead(
                [.. runs.SelectMany(run => run.Views)],
                [
                    .. runs.SelectMany(run => run.Leads.Index())
                        .GroupBy(lead => lead.Index, lead => lead.Item)
                        .Select(sets =>
                            Join(
                                [.. sets.SelectMany(set => set.Origins)],
                                [.. sets.Select(set => (set, set.Origins[0] with { End = set.End }))]
                            )
                        ),
                ]
            )
            {
                Notes = runs[^1].Notes,
            };

    /// <summary>The whole span of one origin.</summary>
    public ForecastSet From(int origin) =>
        Leads is [{ Origins.Count: 1 } only]
            ? only
            : Join(
                [Views[origin].Origin],
                [.. Leads.Where(lead => origin < lead.Origins.Count).Select(lead => (lead, lead.Origins[origin]))]
            );

    private static ForecastSet Join(Origin[] origins, (ForecastSet Set, Origin Part)[] parts) =>
        new(
            origins,
            [
                .. parts
                    .SelectMany(each => each.Set.Meters.Select(meter => (Forecast: meter, each.Part)))
                    .Where(each => !each.Forecast.Values.Between(each.Part.Start, each.Part.End).IsEmpty)
                    .GroupBy(each => each.Forecast.MeterId)
                    .OrderBy(meter => meter.Key, StringComparer.Ordinal)
                    .Select(meter => Join([.. meter])),
            ],
            [
                .. parts
                    .SelectMany(each => each.Set.Totals.Select(total => (Total: total, each.Part)))
                    .GroupBy(each => each.Total.Sum.MeterId)
                    .Select(total => new TotalForecast(
                        Join([.. total.Select(each => (each.Total.Sum, each.Part))]),
                        Series.Overlay(total.Select(each => each.Total.Direct.Between(each.Part.Start, each.Part.End))),
                        total.Last().Total.MeterIds
                    )),
            ]
        );

    private static MeterForecast Join((MeterForecast Forecast, Origin Part)[] parts)
    {
        Series Row(Func<MeterForecast, Series> row) =>
            Series.Overlay(parts.Select(each => row(each.Forecast).Between(each.Part.Start, each.Part.End)));
        return new MeterForecast(
            parts[0].Forecast.MeterId,
            Row(forecast => forecast.Values),
            [.. parts[0].Forecast.Quantiles.Select((_, level) => Row(forecast => forecast.Quantiles[level]))],
            [
                .. from each in parts
                from span in each.Forecast.Fallbacks
                where span.First < each.Part.End && span.End > each.Part.Start
                select span with
                {
                    First = Math.Max(span.First, each.Part.Start),
                    End = Math.Min(span.End, each.Part.End),
                },
            ]
        )
        {
            FromCalendar = Row(forecast => forecast.FromCalendar),
            FromWeather = Row(forecast => forecast.FromWeather),
            Generation = Row(forecast => forecast.Generation),
        };
    }
}
