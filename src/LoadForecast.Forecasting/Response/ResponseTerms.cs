using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Response;

/// <summary>
/// The inputs of a <see cref="LoadResponse"/>. All coefficients have the same penalty, so the factor on an input says how freely it
/// may be used. Every curve goes on beyond the weather that was seen. Stored coefficients depend on the order of the inputs.
/// </summary>
/// <param name="Means">For each measure, or NaN if it is not used.</param>
/// <param name="Knots">The temperatures at which the response may bend.</param>
/// <param name="Cold">Only a fiftieth of the training, and at most a week, was colder than this, and as little was hotter than <paramref name="Hot"/>.</param>
/// <param name="Generates">Whether panels or turbines may lie behind the meter.</param>
public sealed record ResponseTerms(
    float[] Means,
    float[] Spreads,
    float[] Knots,
    float Cold,
    float Hot,
    Coordinates Place,
    bool HasYears,
    bool Generates
)
{
    internal const int MostColumns = 256;
    internal const int DailyWaves = 10;

    internal const float DegreesPerUnit = 8;
    internal const float Wm2PerUnit = 300;

    // Heating gives way to cooling around here. The knots move that point for each meter.
    private const float Balance = 17;

    private static readonly double[] KnotShares = [0.08, 0.29, 0.5, 0.71, 0.92];

    [JsonIgnore]
    public WeatherMeasure[] Measures { get; } = [.. Weather.Measures.Where(measure => !float.IsNaN(Means[(int)measure]))];

    internal bool HasSun => Generates || Has(WeatherMeasure.Sunshine) || Has(WeatherMeasure.Cloud);

    internal bool HasTurbines => Generates && Has(WeatherMeasure.Wind);

    internal static ResponseTerms Of(MeterHistory meter)
    {
        Series load = meter.Load;
        double[][] sorted =
        [
            .. Weather.Measures.Select(measure =>
                meter.Weather.Share(measure, load.First, load.End) > Weather.NeededShare
                    ? meter
                        .Weather[measure]
                        .Between(load.First, load.End)
                        .Measured()
                        .Select(at => (double)at.Value)
                        .Order()
                        .ToArray()
                    : []
            ),
        ];
        float[] means = [.. sorted.Select(values => values is [] ? float.NaN : (float)values.Average())];
        double[] temperatures = sorted[(int)WeatherMeasure.Temperature];
        double rare = Math.Min(0.02, 7.0 * meter.Calendar.StepsPerDay / Math.Max(temperatures.Length, 1));
        float Temperature(double share) => temperatures is [] ? 0 : (float)Statistics.Quantile(temperatures, share);
        return new ResponseTerms(
            means,
            [
                .. sorted.Zip(means, (values, mean) =>
                    values is [] ? 1 : (float)Math.Sqrt(values.Average(value => Math.Pow(value - mean, 2)) + 0.01)
                ),
            ],
            temperatures is [] ? [] : [.. KnotShares.Select(Temperature)],
            Temperature(rare),
            Temperature(1 - rare),
            meter.Place,
            HasYears: load.Length > 540 * meter.Calendar.StepsPerDay,
            Generates: new ZeroFloor(load).At(meter.Cutoff) < 0 || (temperatures is [] && sorted.Any(values => values is not []))
        );
    }

    internal static ResponseTerms Load(BinaryReader reader) =>
        new(
            reader.ReadArray<float>(),
            reader.ReadArray<float>(),
            reader.ReadArray<float>(),
            reader.ReadSingle(),
            reader.ReadSingle(),
            new Coordinates(reader.ReadDouble(), reader.ReadDouble()),
            reader.ReadBoolean(),
            reader.ReadBoolean()
        );

    /// <summary>The sine and cosine of the time of day, then of twice that, and so on.</summary>
    internal static void WavesAt(LocalStep local, int stepsPerDay, Span<float> waves)
    {
        (float sine, float cosine) = MathF.SinCos(MathF.Tau * local.Slot / stepsPerDay);
        waves[0] = sine;
        waves[1] = cosine;
        for (int i = 2; i < waves.Length; i += 2)
        {
            (waves[i], waves[i + 1]) = (
                (waves[i - 2] * cosine) + (waves[i - 1] * sine),
                (waves[i - 1] * cosine) - (waves[i - 2] * sine)
            );
        }
    }

    internal void Save(BinaryWriter writer)
    {
        Array.ForEach([Means, Spreads, Knots], writer.WriteArray);
        Array.ForEach([Cold, Hot], writer.Write);
        Array.ForEach([Place.Latitude, Place.Longitude], writer.Write);
        Array.ForEach([HasYears, Generates], writer.Write);
    }

    internal bool Has(WeatherMeasure measure) => !float.IsNaN(Means[(int)measure]);

    /// <summary>By how many degrees it is colder, and hotter, than nearly all of the training.</summary>
    internal (float Colder, float Hotter) Beyond(in Conditions weather) =>
        (Math.Max(Cold - weather.Hours, 0), Math.Max(weather.Hours - Hot, 0));

    internal float RelativeWind(in Conditions weather) => weather.TurbineWind / Math.Max(Means[(int)WeatherMeasure.Wind], 0.1f);

    /// <summary>Fills a row, and says where its parts end.</summary>
    internal (int Calendar, int Heating, int Cooling, int Sun, int Wind) Encode(
        LocalStep local,
        int stepsPerDay,
        in Conditions weather,
        Span<float> columns
    )
    {
        Span<float> waves = stackalloc float[2 * DailyWaves];
        Span<float> others = stackalloc float[3];
        WavesAt(local, stepsPerDay, waves);
        var standard = new RowWriter(others);
        AddStandard(ref standard, WeatherMeasure.Humidity, weather.Humidity);
        AddStandard(ref standard, WeatherMeasure.Wind, weather.Wind);
        AddStandard(ref standard, WeatherMeasure.Cloud, weather.Cloud);
        others = others[..(Has(WeatherMeasure.Temperature) ? standard.Count : 0)];

        var row = new RowWriter(columns);
        AddCalendar(ref row, local, waves);
        foreach (float other in others)
        {
            AddByClock(ref row, 0.1f * other, waves[..2]);
        }

        int calendar = row.Count;
        AddTemperature(ref row, side: -1, weather, local.IsDayOff, waves, others);
        int heating = row.Count;
        AddTemperature(ref row, side: 1, weather, local.IsDayOff, waves, others);
        int cooling = row.Count;
        AddSun(ref row, weather);
        int sun = row.Count;
        AddWind(ref row, weather, waves);
        return (calendar, heating, cooling, sun, row.Count);
    }

    /// <summary>Holidays, and the days that they touch.</summary>
    internal static void AddOddDays(ref RowWriter row, DayKind kind, float factor, scoped ReadOnlySpan<float> waves)
    {
        foreach (
            bool holds in (ReadOnlySpan<bool>)
                [
                    kind.IsHoliday && !kind.IsWeekend,
                    kind.BeforeHoliday,
                    kind.AfterHoliday,
                    kind.IsBridge,
                    kind.IsYearEnd && !kind.IsDayOff,
                ]
        )
        {
            AddByClock(ref row, holds ? factor : 0, waves[..2]);
        }
    }

    /// <summary>A level, and how it changes over the day.</summary>
    internal static void AddByClock(ref RowWriter row, float factor, scoped ReadOnlySpan<float> waves)
    {
        row.Add(factor);
        row.AddScaled(0, factor, waves);
    }

    // The degrees past a point, with the corner rounded over a few of them.
    private static float Past(float degrees) =>
        (
            degrees > 24 ? degrees
            : degrees < -24 ? 0
            : 2 * MathF.Log(1 + MathF.Exp(degrees / 2))
        ) / DegreesPerUnit;

    private static float Rise(float wind, float middle, float width) => 1 / (1 + MathF.Exp((middle - wind) / width));

    private void AddStandard(ref RowWriter row, WeatherMeasure measure, float value)
    {
        if (Has(measure))
        {
            row.Add(Math.Clamp((value - Means[(int)measure]) / Spreads[(int)measure], -4, 4));
        }
    }

    private void AddCalendar(ref RowWriter row, LocalStep local, scoped ReadOnlySpan<float> waves)
    {
        DayKind kind = local.Kind;
        int weekday = kind.IsHoliday ? 6 : kind.Weekday;
        AddByClock(ref row, 3, waves);
        row.AddOneHot(weekday, 7, 0.45f);
        AddByClock(ref row, kind.IsDayOff ? 1 : 0, waves[..14]);
        foreach (int day in (ReadOnlySpan<int>)[0, 4, 5, 6])
        {
            row.AddScaled(0, weekday == day ? 0.3f : 0, waves[..6]);
        }

        AddOddDays(ref row, kind, 0.3f, waves);

        if (HasYears)
        {
            (float sine, float cosine) = MathF.SinCos(MathF.Tau * local.Date.DayOfYear / 365.25f);
            AddByClock(ref row, 0.3f * sine, waves[..8]);
            AddByClock(ref row, 0.3f * cosine, waves[..8]);
            row.AddScaled(0, local.IsSummerTime ? 0.3f : 0, waves[..8]);
        }
    }

    private void AddTemperature(
        ref RowWriter row,
        int side,
        in Conditions weather,
        bool isDayOff,
        scoped ReadOnlySpan<float> waves,
        scoped ReadOnlySpan<float> others
    )
    {
        if (!Has(WeatherMeasure.Temperature))
        {
            return;
        }

        Span<float> felt = [weather.Now, weather.Hours, weather.HalfDay, weather.Days];

        // The daily rhythm of heating and cooling stops growing beyond the usual range, where they run around the clock.
        float edge = side < 0 ? Cold : Hot;
        float Rhythmic(float past, float knot) => Math.Min(past, Past(side * (edge - knot)));
        foreach (float knot in Knots)
        {
            for (int i = 0; i < felt.Length && knot < Balance == side < 0; i++)
            {
                float past = Past(side * (felt[i] - knot));
                row.Add(0.22f * past);
                if (i == 1)
                {
                    row.AddScaled(0, 0.18f * Rhythmic(past, knot), waves[..2]);
                }
            }
        }

        foreach (ref float temperature in felt)
        {
            temperature = Past(side * (temperature - Balance));
        }

        row.AddScaled(0, 0.7f, felt);
        row.AddScaled(0, 0.58f * Rhythmic(felt[0], Balance), waves[..6]);
        row.AddScaled(0, 0.58f * Rhythmic(felt[2], Balance), waves[..4]);
        row.AddScaled(0, isDayOff ? 0.18f : 0, felt[0], felt[2]);
        row.AddScaled(0, 0.1f * felt[1], others);
    }

    private void AddSun(ref RowWriter row, in Conditions weather)
    {
        if (!HasSun)
        {
            return;
        }

        Sun sun = weather.Sun;
        float light = weather.BroadSunlight / Wm2PerUnit;
        float factor = Generates ? 1 : 0.2f;
        row.AddScaled(0, 1.8f * factor, light);
        row.AddScaled(
            0,
            0.58f * factor,
            (weather.Sunlight / Wm2PerUnit) - light,
            Math.Max(light - 1, 0),
            Math.Max(light - 2, 0),
            light * sun.West
        );

        // Tilted panels gain from the direct beam, of which there is more the clearer the sky.
        float clearness = weather.BroadSunlight / Math.Max(sun.ClearSkyWm2, 30);
        float beam = light * Math.Clamp((clearness - 0.3f) / 0.7f, 0, 1) / Math.Max(sun.Up, 0.15f);
        row.AddScaled(0, 0.18f * factor, beam * sun.ToEquator, beam * sun.West, beam * sun.Up, Math.Max(sun.Up, 0));
    }

    // A turbine's curve is an S. Speeds are relative to the mean, because nothing tells at which height they were measured.
    private void AddWind(ref RowWriter row, in Conditions weather, scoped ReadOnlySpan<float> waves)
    {
        if (!HasTurbines)
        {
            return;
        }

        float wind = RelativeWind(weather);
        foreach (float middle in (ReadOnlySpan<float>)[0.6f, 1, 1.4f, 1.8f, 2.2f])
        {
            row.Add(1.8f * Rise(wind, middle, 0.2f));
        }

        row.AddScaled(0, 0.58f * Rise(wind, 1.2f, 0.3f), waves[..2]);
    }
}
