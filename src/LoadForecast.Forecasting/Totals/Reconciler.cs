using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Totals;

/// <summary>
/// Brings one total's own forecast and the sum of its meters' forecasts together. They meet at the point between them that
/// would have done best of late, and each meter takes a part of the move in proportion to its forecast.
/// </summary>
internal sealed class Reconciler
{
    private const double MemoryDays = 90;

    // A total's model that asks for more than this has missed something. Errors count up to it too.
    private const float LargestMove = 0.15f;

    // Until it has seen as many days as this, the total's own forecast is trusted less.
    private const double DaysOfDoubt = 3;

    private List<Pending> _pending = [];
    private double _agreement;
    private double _squaredGap;
    private double _steps;

    public static Reconciler Load(BinaryReader reader) =>
        new()
        {
            _agreement = reader.ReadDouble(),
            _squaredGap = reader.ReadDouble(),
            _steps = reader.ReadDouble(),
            _pending = [.. reader.ReadArray<Pending>()],
        };

    public void Save(BinaryWriter writer)
    {
        Array.ForEach([_agreement, _squaredGap, _steps], writer.Write);
        writer.WriteArray([.. _pending]);
    }

    /// <summary>A meter's forecasts, moved.</summary>
    /// <param name="movable">As <see cref="Movable"/>.</param>
    /// <param name="shares">As <see cref="Shares"/>.</param>
    public static MeterForecast Moved(MeterForecast forecast, Series movable, Series shares)
    {
        // Each quantile moves by the same share of itself, so that a low one is not pushed below zero.
        Series Move(Series row) =>
            row.Map((step, kwh) => float.IsNaN(movable[step]) ? kwh : kwh + (Math.Abs(kwh) * shares[step]));
        return shares.IsEmpty
            ? forecast
            : forecast with
            {
                Values = Move(forecast.Values),
                Quantiles = [.. forecast.Quantiles.Select(Move)],
            };
    }

    /// <summary>At each step, the share of its own size by which each movable forecast is to move.</summary>
    /// <param name="actual">The total's load, which is read only before each origin's cut-off.</param>
    /// <param name="direct">The total's own forecast.</param>
    /// <param name="movable">The sum of the movable forecasts, without their signs.</param>
    public Series Shares(
        LocalCalendar calendar,
        IReadOnlyList<Origin> origins,
        Series actual,
        Series direct,
        Series sum,
        Series movable
    )
    {
        var shares = new float[origins[^1].End - origins[0].Start];
        foreach (Origin origin in origins)
        {
            double trust = Learn(actual, origin.Cutoff, calendar.StepsPerDay);
            for (int step = origin.Start; step < origin.End; step++)
            {
                float gap = Math.Clamp(direct[step] - sum[step], -LargestMove * movable[step], LargestMove * movable[step]);
                if (movable[step] > 0 && float.IsFinite(gap))
                {
                    _pending.Add(new Pending(step, sum[step], gap, LargestMove * movable[step]));
                    shares[step - origins[0].Start] = (float)(trust * gap / movable[step]);
                }
            }
        }

        return new Series(origins[0].Start, shares);
    }

    /// <summary>The forecasts that may move. A step that fell back stays as its rule made it, and so does a meter whose readings have never changed.</summary>
    public static Series Movable(Series load, MeterForecast forecast, IReadOnlyList<Origin> origins)
    {
        int unchanged = load.Values.IndexOfAnyExcept(load[load.First], float.NaN);
        Origin first = origins.FirstOrDefault(
            origin => unchanged >= 0 && origin.Cutoff > load.First + unchanged,
            new Origin(forecast.Values.End, 0, 0)
        );
        return forecast.WithoutFallbacks().From(first.Start);
    }

    // The least-squares share of the gap to close, from 0 to 1.
    private double Learn(Series actual, int cutoff, int stepsPerDay)
    {
        double kept = 1 - (1 / (MemoryDays * stepsPerDay));
        int count = 0;
        for (; count < _pending.Count && _pending[count].Step < cutoff; count++)
        {
            (int step, float sum, float gap, float limit) = _pending[count];
            if (!float.IsNaN(actual[step]))
            {
                _agreement = (_agreement * kept) + ((double)gap * Math.Clamp(actual[step] - sum, -limit, limit));
                _squaredGap = (_squaredGap * kept) + ((double)gap * gap);
                _steps = (_steps * kept) + 1;
            }
        }

        _pending.RemoveRange(0, count);
        return _squaredGap > 0 ? Math.Clamp(_agreement / _squaredGap, 0, 1) * _steps / (_steps + (DaysOfDoubt * stepsPerDay)) : 0;
    }

    private readonly record struct Pending(int Step, float Sum, float Gap, float Limit);
}
