using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Takes one meter through a run of origins: finds its model, corrects it online, and falls back where it must.</summary>
internal sealed class MeterForecaster(Forecaster forecaster, Dataset data, Meter meter, MeterState state)
{
    private readonly List<FallbackSpan> _fallbacks = [];
    private readonly int _firstNegative = meter.Load.FirstNegative();

    // Training that has diverged must not be issued as a forecast.
    private readonly float _largestPlausible =
        forecaster.Entry.Model.Learns && forecaster.Plan.Largest.GetValueOrDefault(meter.Id) is > 0 and var largest
            ? 20 * largest
            : float.PositiveInfinity;
    private (int Day, Route Route)? _placed;
    private int _first;
    private float[] _values = [];
    private float[][] _quantiles = [];
    private (float[] Calendar, float[] Weather) _effects = ([], []);

    public MeterForecast Forecast(Origin[] origins, Work work)
    {
        _first = origins[0].Start;
        _values = new float[origins[^1].End - _first];
        _effects = forecaster.Explains ? (new float[_values.Length], new float[_values.Length]) : _effects;
        foreach (Origin[] chunk in origins.Chunk(IFittedModel.RequestsPerCall))
        {
            MeterHistory[] histories = [.. chunk.Select(origin => data.History(meter, origin))];
            Route[] routes = [.. histories.Select(RouteOf)];
            for (int from = 0, to; from < chunk.Length; from = to)
            {
                Route route = routes[from];
                to = from + routes.Skip(from).TakeWhile(next => next == route).Count();
                ForecastRequest[] requests =
                [
                    .. Enumerable.Range(from, to - from).Select(i => Request(histories[i], chunk[i], route.Group)),
                ];
                IReadOnlyList<Prediction>? predictions = route.Group?.Model.Forecast(requests);
                for (int i = 0; i < requests.Length; i++)
                {
                    Issue(requests[i], predictions?[i] ?? new Prediction(Series.Missing(requests[i].Origin.Length)), route);
                }

                if (forecaster.Explains && predictions is not null)
                {
                    Explain(route.Group!.Model, requests, predictions);
                }
            }

            work.Report((double)(chunk[^1].End - _first) / _values.Length);
        }

        // A rule goes by recent load alone.
        foreach (FallbackSpan span in _fallbacks.Where(_ => forecaster.Explains))
        {
            Array.ForEach([_effects.Calendar, _effects.Weather], effect =>
                Array.Clear(effect, span.First - _first, span.End - span.First)
            );
        }

        return new MeterForecast(
            meter.Id,
            new Series(_first, _values),
            [.. _quantiles.Select(row => new Series(_first, row))],
            _fallbacks
        )
        {
            FromCalendar = new Series(_first, _effects.Calendar),
            FromWeather = new Series(_first, _effects.Weather),
        };
    }

    private void Explain(IFittedModel model, ForecastRequest[] requests, IReadOnlyList<Prediction> predictions)
    {
        foreach ((ForecastRequest request, Explanation explanation) in requests.Zip(Explanation.Of(model, requests, predictions)))
        {
            explanation.FromCalendar.CopyTo(_effects.Calendar, request.Origin.Start - _first);
            explanation.FromWeather.CopyTo(_effects.Weather, request.Origin.Start - _first);
        }
    }

    private Route RouteOf(MeterHistory history)
    {
        if (history.Load.IsEmpty || history.HasLeft)
        {
            return new Route(null, history.HasLeft ? FallbackReason.Left : FallbackReason.New);
        }

        if (!forecaster.Entry.Model.Learns)
        {
            return new Route(forecaster.GroupOf(meter.Id) ?? forecaster.Groups[0]);
        }

        if (Screening.IsSilent(history))
        {
            return new Route(null, FallbackReason.Silent);
        }

        // The rest is decided afresh each day, from the readings before that day.
        // So where a meter goes does not depend on which origins were forecast earlier.
        int day = data.Calendar[history.Cutoff].DayStart;
        if (_placed?.Day != day)
        {
            _placed = (day, Place(data.History(meter, day)));
        }

        return _placed.Value.Route;
    }

    private Route Place(MeterHistory history)
    {
        if (forecaster.GroupOf(meter.Id) is { } own)
        {
            // A model cannot reach far beyond its training data, as when someone moves into an empty home.
            // One faulty reading does not move the median.
            float[] lastDay =
            [
                .. history
                    .Load.From(history.Cutoff - data.Calendar.StepsPerDay)
                    .Measured()
                    .Select(reading => Math.Abs(reading.Value))
                    .Order(),
            ];
            return
                lastDay.ElementAtOrDefault(lastDay.Length / 2)
                > 2 * forecaster.Plan.Largest.GetValueOrDefault(meter.Id, float.PositiveInfinity)
                ? new Route(null, FallbackReason.Outgrown)
                : new Route(own);
        }

        FallbackReason? obstacle = Screening.Obstacle(history);
        return obstacle is null && forecaster.Plan.Grouping.Place(history) is { } group
            ? new Route(forecaster.Groups[group])
            : new Route(null, obstacle ?? forecaster.Plan.LeftOut.GetValueOrDefault(meter.Id, FallbackReason.New));
    }

    private ForecastRequest Request(MeterHistory history, Origin origin, FittedGroup? group)
    {
        var request = new ForecastRequest(history, origin, StateFor(group));
        return origin.Arrived < origin.Cutoff && group is not null && forecaster.Entry.Model.Learns
            ? Imputation.Over(request, group.Model, forecaster.Plan.Task, _firstNegative < origin.Cutoff)
            : request;
    }

    private ModelState StateFor(FittedGroup? group)
    {
        if (group is null)
        {
            return new ModelState();
        }

        state.Models.TryAdd(group.Index, new ModelState());
        return state.Models[group.Index];
    }

    private void Issue(ForecastRequest request, Prediction prediction, Route route)
    {
        Origin origin = request.Origin;
        float offset = route.Group is { Eta: > 0 } group
            ? (float)state.Correction.Advance(request, prediction.Values, group.Eta)
            : 0;

        // A meter that has never exported is not forecast to.
        float floor = _firstNegative < origin.Cutoff ? float.NegativeInfinity : 0;
        for (int i = 0, at = origin.Start - _first; i < origin.Length; i++, at++)
        {
            bool implausible = Math.Abs(prediction.Values[i]) > _largestPlausible;
            if (implausible || !float.IsFinite(prediction.Values[i] + offset))
            {
                (_values[at], FallbackRule rule) = forecaster.Plan.Fallback.Forecast(request.Meter, origin.Start + i);
                NoteFallback(
                    new FallbackSpan(
                        origin.Start + i,
                        origin.Start + i + 1,
                        rule,
                        implausible ? FallbackReason.Implausible : route.Reason
                    )
                );
                continue;
            }

            _values[at] = Math.Max(prediction.Values[i] + offset, floor);
            if (prediction.Quantiles is { } quantiles)
            {
                _quantiles = _quantiles.Length > 0 ? _quantiles : [.. quantiles.Select(_ => Series.Missing(_values.Length))];
                for (int level = 0; level < quantiles.Length; level++)
                {
                    _quantiles[level][at] = Math.Max(quantiles[level][i] + offset, floor);
                }
            }
        }
    }

    private void NoteFallback(FallbackSpan span)
    {
        if (_fallbacks is [.., var last] && (last.End, last.Rule, last.Reason) == (span.First, span.Rule, span.Reason))
        {
            _fallbacks[^1] = last with { End = span.End };
        }
        else
        {
            _fallbacks.Add(span);
        }
    }

    /// <summary>The model that forecasts the meter, if any does, and the reason to give for each step that falls back.</summary>
    private readonly record struct Route(FittedGroup? Group, FallbackReason Reason = FallbackReason.MissingInputs);
}
