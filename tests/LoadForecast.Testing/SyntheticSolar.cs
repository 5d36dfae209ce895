using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using NodaTime;

namespace LoadForecast.Testing;

/// <summary>A made-up sky over a data set's time zone, and what made-up panels give under it. It lasts a week beyond the readings.</summary>
public sealed class SyntheticSolar
{
    private readonly Dataset _data;

    public SyntheticSolar(Dataset data)
    {
        _data = data;
        var random = new Random(1);
        int day = data.Calendar.StepsPerDay;
        double[] octas =
        [
            .. Enumerable.Range(0, ((data.End - data.First) / day) + 9).Select(_ => 8 * Math.Sqrt(random.NextDouble())),
        ];
        CloudPercent = Synthetic.Series(data.First, data.End - data.First + (7 * day), i => 12.5 * octas[i / day]);
        Wm2 = CloudPercent.Map((step, cloud) => SunAt(step).Wm2Under(cloud));
    }

    public Series CloudPercent { get; }

    public Series Wm2 { get; }

    public Weather Radiation => new(default, SolarWm2: Wm2);

    public Sun SunAt(int step) =>
        Sun.At(
            _data.Calendar.Grid.StartOf(step) + Duration.FromSeconds(30 * _data.Calendar.Grid.Minutes),
            Coordinates.Of(_data.Calendar.Zone)
        );

    public float KwhOf(SampleRoof roof, int step) => roof.KwIn(SunAt(step), Wm2[step]) * _data.Calendar.Grid.Minutes / 60;

    /// <summary>The meter's net load, with these panels from a step on.</summary>
    public Meter Under(SampleRoof roof, Meter meter, int from = 0) =>
        meter.Changed((step, kwh) => step < from ? kwh : kwh - KwhOf(roof, step));
}
