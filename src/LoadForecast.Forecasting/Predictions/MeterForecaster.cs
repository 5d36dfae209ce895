using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Customers;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Takes one meter through a run of origins: asks its model, corrects it online, and falls back where it must.</summary>
/// <param name="meterAt">The meter at each view. Only a total's changes, as its customers do.</param>
/// <param name="leads">For each lead, its part of each view's span.</param>
internal sealed class MeterForecaster(
    Forecaster forecaster,
    Func<int, Meter> meterAt,
    IReadOnlyList<AsOf> views,
    Origin[][] leads,
    ForecastState state
)
{
    private readonly Meter _meter = meterAt(0);
    private readonly LocalCalendar _calendar = views[0].Calendar;
    private readonly MeterRouter _router = new(forecaster, meterAt(0));
    private readonly ZeroFloor _floor = new(meterAt(0));

    // Training that has diverged must not be issued as a forecast.
    private readonly float _largestPlausible =
        forecaster.Entry.Model.Learns && forecaster.Plan.Largest.GetValueOrDefault(meterAt(0).Id) is > 0 and var largest
            ? 20 * largest
            : float.PositiveInfinity;

    private readonly ForecastRows[] _rows =
    [
        .. leads.Select(parts => new ForecastRows(parts[0].Start, parts[^1].End, forecaster.Explains)),
    ];

    // Putting released readings back copies the whole load, so it is done only when there are more of them.
    private (Meter Given, int Released, Meter Known) _latest;

    /// <summary>For each lead, or null if the meter was no customer at that lead.</summary>
    public MeterForecast?[] Forecast(Work work)
    {
        foreach (
            int[] chunk in Enumerable
                .Range(0, views.Count)
                .Where(origin => IsDue(origin, views[origin].Origin))
                .Chunk(IFittedModel.RequestsPerCall)
        )
        {
            Turn[] turns = [.. chunk.Select(TurnAt)];
            for (int from = 0, to; from < turns.Length; from = to)
            {
                // A model reads one call's histories as one series, so a call also ends where the past itself changes.
                to =
                    from
                    + turns
                        .Skip(from)
                        .TakeWhile(next => next.Route == turns[from].Route && ReferenceEquals(next.Meter, turns[from].Meter))
                        .Count();
                Forecast(turns[from..to]);
            }

            work.Report((chunk[^1] + 1.0) / views.Count);
        }

        return [.. _rows.Select(rows => rows.Of(_meter.Id))];
    }

    // A meter that nobody knew of gets rows from its first reading on, so that every reading of a test period is scored.
    private bool IsDue(int origin, Origin part) =>
        (views[origin].Knows(_meter) || part.End > _meter.Load.First)
        && _meter.Supply.Touches(_calendar[part.Start].Date, _calendar[part.End - 1].Date);

    private Turn TurnAt(int origin)
    {
        Meter given = meterAt(origin);
        AsOf view = views[origin];
        int released = given.Holds.Count(hold => hold.ReleasedAt <= view.Origin.DueCutoff);
        if (!ReferenceEquals(given, _latest.Given) || released != _latest.Released)
        {
            _latest = (given, released, given.KnownAt(view.Origin.DueCutoff));
        }

        MeterHistory history = view.History(_latest.Known);
        var standing = Standing.Of(_latest.Known, view);
        return new Turn(origin, _latest.Known, history, standing, _router.RouteOf(history, standing));
    }

    private void Forecast(Turn[] turns)
    {
        FittedGroup? group = turns[0].Route.Group;
        IFittedModel? model = group?.Model;
        ModelState kept = StateFor(group);
        int window = turns[0].History.WindowStart(group is null ? null : forecaster.HistoryDaysOf(group));
        ForecastRequest[] requests =
        [
            .. turns.Select(turn => new ForecastRequest(
                turn.History.With(turn.History.Load.From(window)),
                views[turn.Origin].Origin,
                kept
            )),
        ];
        IReadOnlyList<Prediction> predictions = model?.Forecast(requests)
            ?? [.. requests.Select(request => new Prediction(Series.Missing(request.Origin.Length)))];
        Explanation[]? explanations =
            forecaster.Explains && model is not null ? [.. Explanation.Of(model, requests, predictions)] : null;
        foreach ((int i, Turn turn) in turns.Index())
        {
            for (int lead = 0; lead < leads.Length && turn.Origin < leads[lead].Length; lead++)
            {
                if (IsDue(turn.Origin, leads[lead][turn.Origin]))
                {
                    Issue(turn, lead, predictions[i], explanations?[i]);
                }
            }
        }
    }

    private MeterState StateAt(int lead) => state.Of(_meter.Id, lead, _calendar);

    private ModelState StateFor(FittedGroup? group)
    {
        if (group is null)
        {
            return new ModelState();
        }

        Dictionary<int, ModelState> models = StateAt(0).Models;
        models.TryAdd(group.Index, new ModelState());
        return models[group.Index];
    }

    private void Issue(Turn turn, int lead, Prediction prediction, Explanation? explanation)
    {
        Origin part = leads[lead][turn.Origin];
        ForecastRows rows = _rows[lead];
        int first = part.Start - views[turn.Origin].Origin.Start;
        float floor = _floor.At(part.Cutoff);
        float offset = turn.Route.Group is { Eta: > 0 } group
            ? (float)
                StateAt(lead)
                    .Correction.Advance(turn.History.Load, part, prediction.Values[first..(first + part.Length)], group.Eta)
            : 0;
        for (int step = part.Start, i = first; step < part.End; step++, i++)
        {
            if (_meter.Supply.IsDated && !_meter.Supply.Covers(_calendar[step].Date))
            {
                continue;
            }

            bool implausible = Math.Abs(prediction.Values[i]) > _largestPlausible;
            if (implausible || !float.IsFinite(prediction.Values[i] + offset))
            {
                (float usual, FallbackRule rule) = forecaster.Plan.Fallback.Forecast(turn.History, step);
                turn.Standing.FallBack(rows, step, usual, rule, implausible ? FallbackReason.Implausible : turn.Route.Reason);
                continue;
            }

            float kwh = Math.Max(prediction.Values[i] + offset, floor);
            if (turn.Standing.Chance < 1)
            {
                turn.Standing.FallBack(rows, step, kwh, FallbackRule.ByChance, FallbackReason.Stopped);
                continue;
            }

            rows.Set(step, kwh);
            for (int level = 0; level < prediction.Quantiles?.Length; level++)
            {
                rows.SetQuantile(step, level, Math.Max(prediction.Quantiles[level][i] + offset, floor));
            }

            if (explanation is not null)
            {
                rows.Explain(step, explanation.FromCalendar[i], explanation.FromWeather[i]);
            }
        }
    }

    /// <summary>The meter at one of the origins.</summary>
    private sealed record Turn(int Origin, Meter Meter, MeterHistory History, Standing Standing, Route Route);
}
