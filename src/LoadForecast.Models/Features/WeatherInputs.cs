using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Features;

/// <summary>How one measure of the weather ranged in training.</summary>
internal readonly record struct WeatherRange(float Mean, float Spread, float Lowest, float Highest);

/// <summary>The measures of the weather that a model was fitted with. One that turns up later must not reach untrained weights.</summary>
internal sealed record WeatherInputs(WeatherMeasure[] Measures, WeatherRange[] Ranges)
{
    public const string NoWeather = "It uses no weather. Supply temperatures for most of the training period to change that.";

    public bool HasTemperature => Measures is [WeatherMeasure.Temperature, ..];

    /// <summary>The measures other than the temperature, by their places in <see cref="Measures"/>.</summary>
    public IEnumerable<int> Others => Enumerable.Range(0, Measures.Length).Skip(HasTemperature ? 1 : 0);

    /// <summary>Every measure that covers enough of the training period.</summary>
    public static WeatherInputs OfAny(IReadOnlyList<MeterHistory> meters)
    {
        int first = meters.Min(meter => meter.Load.First);
        int end = meters.Max(meter => meter.Load.End);
        Weather[] places = [.. meters.Select(meter => meter.Weather).Distinct()];
        WeatherMeasure[] measures =
        [
            .. Weather.Measures.Where(measure => places.Average(place => place.Share(measure, first, end)) > Weather.NeededShare),
        ];
        return new WeatherInputs(measures, [.. measures.Select(measure => RangeOf(Values(meters, measure)))]);
    }

    /// <summary>The wanted ones among those, for a model that is built around the temperature. Without a temperature, none.</summary>
    public static WeatherInputs Of(IReadOnlyList<MeterHistory> meters, params WeatherMeasure[] wanted)
    {
        WeatherInputs all = OfAny(meters);
        (WeatherMeasure Measure, WeatherRange Range)[] kept =
        [
            .. all.Measures.Zip(all.Ranges).Where(each => all.HasTemperature && wanted.Contains(each.First)),
        ];
        return new WeatherInputs([.. kept.Select(each => each.Measure)], [.. kept.Select(each => each.Range)]);
    }

    /// <summary>A measure's values in the training period, at all the meters' locations.</summary>
    public static float[] Values(IReadOnlyList<MeterHistory> meters, WeatherMeasure measure)
    {
        int first = meters.Min(meter => meter.Load.First);
        int end = meters.Max(meter => meter.Load.End);
        return
        [
            .. meters
                .Select(meter => meter.Weather)
                .Distinct()
                .SelectMany(place => place[measure].Between(first, end).Measured())
                .Select(at => at.Value),
        ];
    }

    public static WeatherInputs Load(BinaryReader reader) =>
        new(reader.ReadArray<WeatherMeasure>(), reader.ReadArray<WeatherRange>());

    public void Save(BinaryWriter writer)
    {
        writer.WriteArray(Measures);
        writer.WriteArray(Ranges);
    }

    /// <summary>One of <see cref="Measures"/> at a step. Its training mean stands in where nothing else can.</summary>
    public float At(MeterHistory meter, int measure, int step) =>
        meter.WeatherAt(Measures[measure], step) is var value && float.IsNaN(value) ? Ranges[measure].Mean : value;

    /// <summary>The same, in standard deviations from its training mean.</summary>
    public float StandardAt(MeterHistory meter, int measure, int step) =>
        (At(meter, measure, step) - Ranges[measure].Mean) / Ranges[measure].Spread;

    /// <summary>The mean of <see cref="StandardAt"/> at <paramref name="count"/> steps, going back from <paramref name="last"/>.</summary>
    public float StandardMean(MeterHistory meter, int measure, int last, int count, int apart = 1) =>
        new StandardWeather(this, meter, measure).Mean(last, count, apart);

    /// <summary>Says which of the wanted measures the model does without.</summary>
    public IEnumerable<string> Notes(params WeatherMeasure[] wanted) =>
        Measures is [] ? [NoWeather]
        : wanted.Except(Measures).ToArray() is [_, ..] missing
            ? [$"The weather has no {string.Join(" or ", missing).ToLowerInvariant()}, so it does without."]
        : [];

    private static WeatherRange RangeOf(float[] values)
    {
        float mean = new Series(0, values).Mean();
        double spread = Math.Sqrt(values.Average(value => (double)(value - mean) * (value - mean)));
        return new WeatherRange(mean, spread > 0 ? (float)spread : 1, values.Min(), values.Max());
    }
}
