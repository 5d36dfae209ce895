using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Intervals;

/// <summary>
/// Gives one series its quantiles, and learns from each actual once that is past the cut-off. It starts from the model's own
/// quantiles where there are some, and else from a spread that follows the forecast's size, the recent level and the time of day.
/// </summary>
internal sealed class IntervalTracker(
    ErrorProfile errors,
    Calibration ofSpread,
    Calibration ofNative,
    List<IntervalTracker.Issued> pending
)
{
    private const int Week = 7;

    // The share of the recent level that counts towards a forecast's size, so that one near zero is not taken to be exact.
    private const float LevelShare = 0.3f;

    // A normal distribution's standard deviation by its mean absolute deviation.
    private const float SpreadPerError = 1.2533f;

    // How well a model knows its own spread says little about the weather's doubt. Its cuts stretch that only this far.
    private const float LeastOfDoubt = 0.75f,
        MostOfDoubt = 1.1f;

    public IntervalTracker(int stepsPerDay)
        : this(new ErrorProfile(stepsPerDay), new Calibration(stepsPerDay), new Calibration(stepsPerDay), []) { }

    [Flags]
    internal enum Marks
    {
        Native = 1,
        Extreme = 2,
    }

    private (ErrorProfile Errors, Calibration OfSpread, Calibration OfNative) Learnt => (errors, ofSpread, ofNative);

    public static IntervalTracker Load(BinaryReader reader) =>
        new(ErrorProfile.Load(reader), new Calibration(reader), new Calibration(reader), [.. reader.ReadArray<Issued>()]);

    /// <summary>What some series have learnt on average, as the start for another.</summary>
    public static IntervalTracker Typical(IReadOnlyList<IntervalTracker> all) =>
        new(
            ErrorProfile.Typical([.. all.Select(each => each.Learnt.Errors)]),
            Calibration.Mean([.. all.Select(each => each.Learnt.OfSpread)]),
            Calibration.Mean([.. all.Select(each => each.Learnt.OfNative)]),
            []
        );

    /// <summary>A copy of what it has learnt, which is all relative, without the forecasts that await their actuals.</summary>
    public IntervalTracker ForAnother() => new(errors.Copy(), Calibration.Mean([ofSpread]), Calibration.Mean([ofNative]), []);

    public void Save(BinaryWriter writer)
    {
        errors.Save(writer);
        ofSpread.Save(writer);
        ofNative.Save(writer);
        writer.WriteArray([.. pending]);
    }

    /// <param name="actual">Read only before each origin's cut-off.</param>
    /// <param name="native">The model's own quantiles, or none. They may have gaps.</param>
    /// <param name="calibratesNative">False to pass the model's own quantiles on as they are.</param>
    public Series[] Quantiles(
        LocalCalendar calendar,
        IReadOnlyList<Origin> origins,
        Meter actual,
        Series forecast,
        IReadOnlyList<Series> native,
        bool calibratesNative,
        Allowance allowance = default
    )
    {
        float[][] rows = [.. QuantileLevels.All.Select(_ => Series.Missing(forecast.Length))];
        var floor = new ZeroFloor(actual);
        foreach (Origin origin in origins.Where(origin => origin.End > forecast.First && origin.Start < forecast.End))
        {
            Series known = actual.Load.Before(origin.Cutoff);
            Learn(known, origin.Cutoff, calendar);
            int day = calendar.StepsPerDay;
            int silence = known.IsEmpty ? 0 : origin.DueCutoff - known.End;
            float level = Level(known, day);
            float staleness = Staleness(silence, day);
            Knots? spreadCuts = null;
            Knots? nativeCuts = null;
            foreach ((int step, float kwh) in forecast.Between(origin.Start, origin.End).Measured())
            {
                float size = Math.Abs(kwh) + (LevelShare * level);
                float spread = SpreadPerError * size * errors.At(calendar[step].Slot) * staleness;
                Knots? own = NativeAt(native, step);
                (Calibration calibration, Knots cuts) = own is null
                    ? (ofSpread, spreadCuts ??= ofSpread.Cuts())
                    : (ofNative, nativeCuts ??= ofNative.Cuts());
                Knots first = own ?? Knots.Normal(kwh, spread);
                (float ofForecast, float ofExtreme) = allowance.At(step);
                float stretch = cuts.Spread / calibration.Volatility;
                float added =
                    level * float.Hypot(ofForecast, ofExtreme) * Math.Clamp(stretch, LeastOfDoubt, MostOfDoubt) / stretch;

                bool isExtreme =
                    level * ofExtreme > first.Spread || -allowance.OfOutage(step, kwh, QuantileLevels.P05) > first.Spread;

                // The doubt is added anew to each forecast, so its part of an error must not count in the usual spread too.
                var issued = new Issued(
                    step,
                    kwh,
                    added > 0 && spread > 0 ? size * float.Hypot(spread, added) / spread : size,
                    first.WidenedBy(added),
                    cuts,
                    calibration.Volatility,
                    (own is null ? 0 : Marks.Native) | (isExtreme ? Marks.Extreme : 0)
                );
                Knots quantiles =
                    own is null ? FromSpread(issued, float.Hypot(spread, added), errors.Worst * size * staleness)
                    : calibratesNative ? FromNative(issued, spread)
                    : own.Value;

                float lowest = Math.Min(kwh, floor.At(origin.Cutoff));
                for (int i = 0; i < Knots.Count; i++)
                {
                    rows[i][step - forecast.First] = lowest = Math.Max(quantiles[i] + allowance.OfOutage(step, kwh, i), lowest);
                }

                // How wrong a forecast was after a long silence says nothing of those to come.
                if (silence <= Week * day)
                {
                    pending.Add(issued);
                }
            }
        }

        return [.. rows.Select(row => new Series(forecast.First, row))];
    }

    // One bad day widens the spread and fattens the scores' tail alike. Together they must not outdo the day itself.
    private static Knots FromSpread(in Issued issued, float spread, float worstError)
    {
        Knots quantiles = issued.Distribution.At(issued.Cuts);
        float reach = Math.Max(2 * spread, worstError);
        foreach (ref float kwh in quantiles)
        {
            kwh = Math.Clamp(kwh, issued.Forecast - reach, issued.Forecast + reach);
        }

        return quantiles;
    }

    // The median of the last days' mean sizes, which one faulty reading does not move.
    private static float Level(Series known, int day)
    {
        float[] days =
        [
            .. Enumerable
                .Range(0, Week)
                .Select(back => known.Between(known.End - ((back + 1) * day), known.End - (back * day)).MeanSize())
                .Where(float.IsFinite)
                .Order(),
        ];
        return days.ElementAtOrDefault(days.Length / 2);
    }

    // The errors seen so far were of forecasts from fresh readings. Each week without one adds as much variance again.
    private static float Staleness(int silence, int day) => Math.Min(MathF.Sqrt(1 + ((float)silence / (Week * day))), 4);

    private static Knots? NativeAt(IReadOnlyList<Series> native, int step)
    {
        var knots = default(Knots);
        for (int i = 0; i < Knots.Count; i++)
        {
            if (native.Count == 0 || !float.IsFinite(knots[i] = native[i][step]))
            {
                return null;
            }
        }

        ((Span<float>)knots).Sort();
        return knots;
    }

    // A model that has seen little may be far too sure of itself, and a few days' scores cannot mend that.
    private Knots FromNative(in Issued issued, float spread) =>
        issued.Distribution.At(issued.Cuts) is var quantiles && ofNative.IsUntried ? quantiles.AtLeast(spread) : quantiles;

    private void Learn(Series known, int cutoff, LocalCalendar calendar)
    {
        int count = 0;
        for (; count < pending.Count && pending[count].Step < cutoff; count++)
        {
            Issued issued = pending[count];
            float kwh = known[issued.Step];
            if (float.IsNaN(kwh) || issued.Size is not > 0)
            {
                continue;
            }

            // An extreme says how the next days will go, but not how ordinary ones do.
            Calibration calibration = issued.Marks.HasFlag(Marks.Native) ? ofNative : ofSpread;
            float score = issued.Distribution.ScoreOf(kwh);
            if (issued.Marks.HasFlag(Marks.Extreme))
            {
                calibration.LearnSpell(score);
            }
            else
            {
                errors.Add(calendar[issued.Step].Slot, (kwh - issued.Forecast) / issued.Size);
                calibration.Learn(score, issued.Cuts, issued.Volatility);
            }
        }

        pending.RemoveRange(0, count);
    }

    /// <summary>A forecast whose actual is not known yet. It is stored as its bytes, so every field is four wide.</summary>
    internal readonly record struct Issued(
        int Step,
        float Forecast,
        float Size,
        Knots Distribution,
        Knots Cuts,
        float Volatility,
        Marks Marks
    );
}
