using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Takes one meter through a run of origins: asks its model, corrects it online, and falls back where it must.</summary>
/// <param name="leads">For each lead, its part of each view's span.</param>
internal sealed class MeterForecaster(
    Forecaster forecaster,
    Meter meter,
    IReadOnlyList<AsOf> views,
    Origin[][] leads,
    ForecastState state
)
{
    private readonly MeterRouter _router = new(forecaster);
    private readonly ZeroFloor _floor = new(meter.Load);

    // Training that has diverged must not be issued as a forecast.
    private readonly float _largestPlausible =
        forecaster.Entry.Model.Learns && forecaster.Plan.Largest.GetValueOrDefault(meter.Id) is > 0 and var largest
            ? 20 * largest
            : float.PositiveInfinity;

    // A retailer knows when a customer joins, so a meter is forecast from the part that holds its first reading.
    private readonly ForecastRows?[] _rows =
    [
        .. leads.Select(parts =>
            parts[^1].End > meter.Load.First
                ? new ForecastRows(parts.First(part => part.End > meter.Load.First).Start, parts[^1].End, forecaster.Explains)
                : null
        ),
    ];

    /// <summary>For each lead, or null if the meter joined after that lead's last part.</summary>
    public MeterForecast?[] Forecast(Work work)
    {
        foreach (
            int[] chunk in Enumerable
                .Range(0, views.Count)
                .Where(origin => views[origin].Origin.End > meter.Load.First)
                .GroupBy(origin => meter.Holds.Count(hold => hold.ReleasedAt <= views[origin].Origin.DueCutoff))
                .SelectMany(alike => alike.Chunk(IFittedModel.RequestsPerCall))
        )
        {
            // A model reads one call's histories as one series, so the call ends where held readings come back.
            Meter known = meter.KnownAt(views[chunk[0]].Origin.DueCutoff);
            MeterHistory[] histories = [.. chunk.Select(origin => views[origin].History(known))];
            Route[] routes = [.. histories.Select(_router.RouteOf)];
            for (int from = 0, to; from < chunk.Length; from = to)
            {
                to = from + routes.Skip(from).TakeWhile(next => next == routes[from]).Count();
                Forecast(chunk[from..to], histories[from..to], routes[from]);
            }

            work.Report((chunk[^1] + 1.0) / views.Count);
        }

        return [.. _rows.Select(rows => rows?.Of(meter.Id))];
    }

    private void Forecast(int[] origins, MeterHistory[] histories, Route route)
    {
        IFittedModel? model = route.Group?.Model;
        (ModelState kept, int window) = (StateFor(route.Group), histories[0].WindowStart(model?.HistoryDays));
        ForecastRequest[] requests =
        [
            .. origins.Zip(histories, (origin, history) =>
                new ForecastRequest(history.With(history.Load.From(window)), views[origin].Origin, kept)
            ),
        ];
        IReadOnlyList<Prediction> predictions = model?.Forecast(requests)
            ?? [.. requests.Select(request => new Prediction(Series.Missing(request.Origin.Length)))];
        Explanation[]? explanations =
            forecaster.Explains && model is not null ? [.. Explanation.Of(model, requests, predictions)] : null;
        foreach ((int i, int origin) in origins.Index())
        {
            for (int lead = 0; lead < leads.Length && origin < leads[lead].Length; lead++)
            {
                if (leads[lead][origin].End > meter.Load.First)
                {
                    Issue(origin, lead, histories[i], predictions[i], explanations?[i], route);
                }
            }
        }
    }

    private MeterState StateAt(int lead) => state.Of(meter.Id, lead, views[0].Calendar);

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

    private void Issue(int origin, int lead, MeterHistory history, Prediction prediction, Explanation? explanation, Route route)
    {
        (Origin part, ForecastRows rows) = (leads[lead][origin], _rows[lead]!);
        int first = part.Start - views[origin].Origin.Start;
        float floor = _floor.At(part.Cutoff),
            offset = route.Group is { Eta: > 0 } group
                ? (float)
                    StateAt(lead)
                        .Correction.Advance(history.Load, part, prediction.Values[first..(first + part.Length)], group.Eta)
                : 0;
        for (int step = part.Start, i = first; step < part.End; step++, i++)
        {
            bool implausible = Math.Abs(prediction.Values[i]) > _largestPlausible;
            if (implausible || !float.IsFinite(prediction.Values[i] + offset))
            {
                (float kwh, FallbackRule rule) = forecaster.Plan.Fallback.Forecast(history, step);
                rows.FallBack(step, kwh, rule, implausible ? FallbackReason.Implausible : route.Reason);
                continue;
            }

            rows.Set(step, Math.Max(prediction.Values[i] + offset, floor));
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
}
