using System.Numerics.Tensors;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Response;

/// <summary>One step's forecast and some of its parts, in kWh.</summary>
/// <param name="Drift">What the latest readings add to the response.</param>
/// <param name="DegreesBeyond">How far the temperature lies outside the usual range of the training.</param>
public readonly record struct ResponseStep(
    float Kwh,
    float Heating,
    float Cooling,
    float Generation,
    float Drift,
    float DegreesBeyond
);

/// <summary>
/// Walks a response along a meter's readings, and follows how the load drifts from it: in level and in shape, and in the strength of
/// its heating, cooling, panels and turbines. So the first days of a cold snap teach it the slope for the next.
/// </summary>
internal sealed class ResponseTracker
{
    private const int MostDrifts = 32;
    private const int Level = 0;

    private const double TellingLean = 0.4;

    // What keeps readings away for days, as a blackout does, often leaves the load at another level. So that wanders faster in a gap.
    private const double UnseenPace = 20;

    // Hours in which a drift fades.
    private const float Lasting = 4000,
        Weeks = 1000,
        Days = 100;

    private readonly LoadResponse _response;
    private readonly FadingKalman _drift;
    private readonly double[] _inputs;
    private readonly int[] _lasting;
    private Conditions? _weather;
    private (int DayStart, float[]? Shape) _special = (int.MinValue, null);
    private float _expected;

    public ResponseTracker(LoadResponse response, int step, LocalCalendar calendar)
    {
        _response = response;
        Step = step;
        Drift[] drifts = [.. Describe(default, default, default, new float[2 * ResponseTerms.DailyWaves], new Drift[MostDrifts])];
        _inputs = new double[drifts.Length];
        _lasting = [.. Enumerable.Range(0, drifts.Length).Where(i => drifts[i].Hours == Lasting)];
        _drift = new FadingKalman([
            // The level may have moved anywhere since the training.
            .. drifts.Select(
                (drift, i) => (drift.Variance, drift.Variance + (i == Level ? 1.0 : 0), drift.Hours * calendar.StepsPerDay / 24.0)
            ),
        ]);
    }

    public ResponseTracker(ResponseTracker other)
    {
        _lasting = other._lasting;
        _response = other._response;
        _drift = new FadingKalman(other._drift);
        _inputs = [.. other._inputs];
        _weather = other._weather;
        _special = other._special;
        Step = other.Step;
    }

    /// <summary>The step that it forecasts next.</summary>
    public int Step { get; private set; }

    /// <summary>Forecasts <see cref="Step"/>. Then <see cref="MoveOn"/> must follow.</summary>
    public ResponseStep Forecast(MeterHistory meter, DayKind? assumed = null)
    {
        LocalCalendar calendar = meter.Calendar;
        LocalStep local = meter.Calendar[Step];
        local = local with { Kind = assumed ?? local.Kind };
        var weather = Conditions.At(Step, _weather, meter, _response.Terms);
        Expected expected = _response.At(local, calendar.StepsPerDay, weather);
        Span<float> waves = stackalloc float[2 * ResponseTerms.DailyWaves];
        ResponseTerms.WavesAt(local, calendar.StepsPerDay, waves);
        if (local.DayStart != _special.DayStart)
        {
            _special = (
                local.DayStart,
                SpecialDay.ShapeOn(local.Date, _response.SpecialDays, _response.Errors.Variance, calendar)
            );
        }

        _weather = weather;
        _expected = expected.Load;
        if (assumed is null && _special.Shape is { } shape)
        {
            _expected += shape[0] + TensorPrimitives.Dot<float>(shape.AsSpan(1), waves[..SpecialDay.Waves]);
        }

        ReadOnlySpan<Drift> drifts = Describe(expected, weather, local.IsDayOff, waves, stackalloc Drift[MostDrifts]);
        for (int i = 0; i < drifts.Length; i++)
        {
            _inputs[i] = drifts[i].Input;
        }

        float unit = _response.Unit;
        float drift = (float)_drift.Predict(_inputs);
        (float colder, float hotter) = _response.Terms.Beyond(weather);
        return new ResponseStep(
            _response.Mean + (unit * (_expected + drift)),
            unit * expected.Heating,
            unit * expected.Cooling,
            -unit * (expected.Sun + expected.Wind),
            unit * drift,
            colder + hotter
        );
    }

    /// <param name="kwh">The reading at the step that was forecast, or NaN.</param>
    public void MoveOn(float kwh, int stepsPerDay)
    {
        if (!float.IsNaN(kwh))
        {
            // Without the weather, a day of readings tells no more than one rough level.
            ResponseErrors errors = _response.Errors;
            float noise = errors.Noise + (errors.Variance * (_weather is { IsKnown: true } ? 0.01f : stepsPerDay));
            _drift.Learn(_inputs, ((kwh - _response.Mean) / _response.Unit) - _expected, noise);

            // In ordinary weather, surprises that keep to one side mean that something has changed for good, as in a lockdown.
            if (_response.Terms.Beyond(_weather!.Value) is (0, 0))
            {
                double steps = Math.Pow(_drift.Lean / TellingLean, 6);
                Array.ForEach(_lasting, drift => _drift.Loosen(drift, steps));
            }
        }
        else
        {
            _drift.Loosen(Level, UnseenPace);
        }

        _drift.Fade();
        Step++;
    }

    // The sizes were chosen on the days that docs/accuracy.md names.
    private ReadOnlySpan<Drift> Describe(
        Expected expected,
        in Conditions weather,
        bool isDayOff,
        scoped ReadOnlySpan<float> waves,
        Span<Drift> drifts
    )
    {
        ResponseTerms terms = _response.Terms;
        ResponseErrors errors = _response.Errors;
        float usual = errors.Variance;
        int count = 0;
        drifts[count++] = new(1, 2 * usual, Lasting);
        drifts[count++] = new(1, errors.Hour, ResponseErrors.LastingHours[1]);
        drifts[count++] = new(1, (0.2f * errors.Hours) + (0.03f * usual), ResponseErrors.LastingHours[2]);
        drifts[count++] = new(1, errors.Day + (0.03f * usual), 20);
        drifts[count++] = new(isDayOff ? 1 : 0, 0.15f * usual, Weeks);
        for (int i = 0; i < 8; i++)
        {
            drifts[count++] = new(waves[i], 0.15f * usual / (1 + (i / 2)), Weeks);
        }

        for (int i = 0; i < 4; i++)
        {
            drifts[count++] = new(waves[i], 0.09f * usual / (1 + (i / 2)), 45);
        }

        if (terms.Has(WeatherMeasure.Temperature))
        {
            // The further from all that was seen, the less is known of the slope.
            static float Unseen(float degrees) =>
                degrees / ResponseTerms.DegreesPerUnit * (1 + (degrees / ResponseTerms.DegreesPerUnit));
            (float colder, float hotter) = terms.Beyond(weather);
            drifts[count++] = new(expected.Heating, 0.003f, 3 * Days);
            drifts[count++] = new(expected.Cooling, 0.003f, 3 * Days);
            drifts[count++] = new(Unseen(colder), 0.02f, 5 * Days);
            drifts[count++] = new(Unseen(hotter), 0.06f, 5 * Days);

            // Errors grow with the heating and cooling. Without these, the lasting drifts would keep an extreme's errors long after it.
            drifts[count++] = new(expected.Heating + expected.Cooling, 0.002f, 18);
            drifts[count++] = new(Unseen(colder + hotter), 0.02f, ResponseErrors.LastingHours[2]);
        }

        if (terms.HasSun)
        {
            // New panels, then soiling and snow, then passing clouds.
            float sun = errors.Sun * errors.Sun;
            drifts[count++] = new(weather.BroadSunlight / ResponseTerms.Wm2PerUnit, (0.1f * sun) + (0.2f * usual), Lasting);
            drifts[count++] = new(expected.Sun, 0.02f, Days);
            drifts[count++] = new(3 * Math.Max(weather.Sun.Up, 0), 0.1f * sun, 3);
        }

        if (terms.HasTurbines)
        {
            // An error in the wind matters where the turbines' curve is steep.
            float wind = terms.RelativeWind(weather);
            drifts[count++] = new(expected.Wind, 0.03f, Days);
            drifts[count++] = new(wind * MathF.Exp(-MathF.Pow(wind - 1.4f, 2) / 2), 0.05f * errors.Wind * errors.Wind, 4);
        }

        return drifts[..count];
    }

    /// <summary>An input whose coefficient wanders with this variance, and fades in so many hours.</summary>
    private readonly record struct Drift(float Input, float Variance, float Hours);
}
