using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Features;

/// <summary>
/// Carries a model from a meter's last reading to the end of the origin's span, feeding it its own forecasts in place of
/// the readings that are not known. All requests advance together, so the model gets large batches.
/// </summary>
/// <param name="Memory">How many steps back the model's inputs reach.</param>
/// <param name="WholeDays">Whether the model forecasts a whole day from the days before it, rather than one step.</param>
/// <param name="HasQuantiles">Whether each forecast is followed by its quantiles.</param>
internal sealed record Rollout(GroupScales Scales, int Memory, bool WholeDays = false, bool HasQuantiles = false)
{
    /// <summary>The values that a model gives for each target.</summary>
    public int Width => HasQuantiles ? 1 + QuantileLevels.All.Count : 1;

    /// <param name="predict">Gives <see cref="Width"/> values in kWh for each target.</param>
    public IReadOnlyList<Prediction> Forecast(
        IReadOnlyList<ForecastRequest> requests,
        Func<IReadOnlyList<Target>, float[]> predict
    )
    {
        Trajectory[] trajectories = [.. requests.Select(request => new Trajectory(this, request))];
        for (Trajectory[] open = trajectories; open.Length > 0; open = [.. open.Where(trajectory => !trajectory.IsDone)])
        {
            ReadOnlySpan<float> forecasts = predict([.. open.SelectMany(trajectory => trajectory.NextTargets())]);
            foreach (Trajectory trajectory in open)
            {
                forecasts = trajectory.Take(forecasts);
            }
        }

        return [.. trajectories.Select(trajectory => trajectory.Prediction)];
    }

    private sealed class Trajectory(Rollout rollout, ForecastRequest request)
    {
        private readonly float[][] _rows = [.. Enumerable.Range(0, rollout.Width).Select(_ => new float[request.Origin.Length])];
        private readonly int _extendedStart =
            request.Meter.Load.End - rollout.Memory - ((LoadView.FillDays + 2) * request.Meter.Calendar.StepsPerDay);
        private LoadView _view = new(request.Meter, request.Meter.Load, rollout.Scales.Of(request));
        private int _next = request.Meter.Load.End;
        private float[]? _extended;

        public bool IsDone => _next == request.Origin.End;

        public Prediction Prediction => new(_rows[0], rollout.HasQuantiles ? _rows[1..] : null);

        private int RoundEnd => rollout.WholeDays ? _view.Calendar.EndOf(_view.Calendar[_next].Date) : _next + 1;

        public IEnumerable<Target> NextTargets() =>
            Enumerable.Range(_next, RoundEnd - _next).Select(step => new Target(_view, step));

        /// <summary>Takes this trajectory's forecasts off the front, and returns the rest.</summary>
        public ReadOnlySpan<float> Take(ReadOnlySpan<float> forecasts)
        {
            int end = RoundEnd;
            float[]? extended = end < request.Origin.End ? _extended ??= StartExtended() : null;
            for (; _next < end; _next++, forecasts = forecasts[rollout.Width..])
            {
                extended?[_next - _extendedStart] = forecasts[0];
                for (int row = 0; row < _rows.Length && _next >= request.Origin.Start; row++)
                {
                    _rows[row][_next - request.Origin.Start] = forecasts[row];
                }
            }

            _view = extended is null ? _view : _view with { Load = new Series(_extendedStart, extended) };
            return forecasts;
        }

        private float[] StartExtended()
        {
            float[] extended = Series.Missing(request.Origin.End - _extendedStart);
            Series recent = request.Meter.Load.From(_extendedStart);
            recent.Values.CopyTo(extended.AsSpan(recent.First - _extendedStart));
            return extended;
        }
    }
}
