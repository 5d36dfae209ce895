using System.Diagnostics;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Generation;
using NodaTime;

namespace LoadForecast.Benchmarks;

/// <summary>Looks for panels each week on real meters: as they are, and with a made-up roof under a sky borrowed from real records.</summary>
internal sealed class SolarBenchmark(Dataset data, LocalDate firstDay)
{
    private readonly int _day = data.Calendar.StepsPerDay;
    private readonly Coordinates _place = Coordinates.Of(data.Calendar.Zone);

    /// <param name="skyData">Hourly, with radiation measured in England.</param>
    public void Run(Dataset skyData)
    {
        Sun[] suns = [.. Enumerable.Range(data.First, data.End - data.First).Select(step => SunAt(data, step))];
        (Series recorded, Series felt, Series cloud) = Borrow(skyData, suns);
        Generators[] own =
        [
            .. from meter in data.Meters from end in Ends(meter) select RoofFinder.Of(meter, data.Calendar).Before(end),
        ];
        Console.WriteLine(
            $"In their own weather: panels in {own.Count(found => found.Roof is not null)} of {own.Length:N0} meter-weeks."
        );
        Console.WriteLine(
            "sky | false | missed | size error: median, 9 in 10 | generation: WAPE, bias | new after 7, 14 days | doubled after 7, 14 days | ms"
        );
        foreach (
            (Sky sky, Weather weather) in new Dictionary<Sky, Weather>
            {
                [Sky.Radiation] = new(default, SolarWm2: recorded),
                [Sky.CloudCover] = new(default, CloudCoverPercent: cloud),
                [Sky.AssumedClear] = default,
            }
        )
        {
            Console.WriteLine($"{sky} | {Score(weather, suns, felt)}");
        }
    }

    private static Sun SunAt(Dataset of, int step) =>
        Sun.At(
            of.Calendar.Grid.StartOf(step) + Duration.FromSeconds(30 * of.Calendar.Grid.Minutes),
            Coordinates.Of(of.Calendar.Zone)
        );

    // Each hour is as clear as that hour of the year was there. The roof's own sky differs by 20%, as a station is some way off.
    private (Series Recorded, Series Felt, Series Cloud) Borrow(Dataset skyData, Sun[] suns)
    {
        var random = new Random(1);
        (float[] recorded, float[] felt, float[] cloud) = (
            new float[suns.Length],
            new float[suns.Length],
            new float[suns.Length]
        );
        double clearness = 0.5,
            apart = 1,
            octas = 4;
        for (int i = 0; i < suns.Length; i++)
        {
            LocalDateTime clock = data.Calendar.ClockAt(data.First + i);
            if (clock.Minute == 0)
            {
                int there = skyData.Calendar.StartOf(skyData.FirstDay.PlusDays(clock.DayOfYear - 1)) + clock.Hour;
                float clear = SunAt(skyData, there).ClearSkyWm2,
                    measured = skyData.Weather.Recorded.SolarWm2[there];
                clearness = clear > 60 && measured >= 0 ? Math.Clamp(measured / clear, 0.03, 1.1) : clearness;
                apart = Math.Exp((0.2 * random.NextNormal()) - 0.02);
                octas = Math.Round(
                    8 * Math.Clamp(Math.Pow(Math.Max(1 - clearness, 0) / 0.75, 1 / 3.4) + (0.1 * random.NextNormal()), 0, 1)
                );
            }

            recorded[i] = (float)clearness * suns[i].ClearSkyWm2;
            felt[i] = (float)Math.Min(clearness * apart, Math.Max(clearness, 1.05)) * suns[i].ClearSkyWm2;
            cloud[i] = (float)octas * 12.5f;
        }

        return (new(data.First, recorded), new(data.First, felt), new(data.First, cloud));
    }

    private string Score(Weather weather, Sun[] suns, Series felt)
    {
        (var random, var watch) = (new Random(2), new Stopwatch());
        (List<bool> wrong, List<double> sizes, List<double[]> followed) = ([], [], []);
        double off = 0,
            made = 0,
            said = 0;
        foreach (Meter meter in data.Meters)
        {
            // A home gets 1.5 to 6 kW, and a larger site as much for each 0.5 kW of its mean load.
            double scale = Math.Max(1, meter.Load.Mean() * _day / 24 is > 5 and var mean ? 2 * mean : 1);
            var roof = new SampleRoof(scale * (1.5 + (4.5 * random.NextDouble())), random.Next(-80, 81), random.Next(20, 46));
            Series kwh = felt.Map((step, wm2) => roof.KwIn(suns[step - data.First], wm2) * 24 / _day);
            Roof? Find(int end, Func<int, float> share) =>
                new RoofFinder(
                    meter.Load.Between(end - (RoofFinder.Days * _day), end).Map((step, use) => use - (share(step) * kwh[step])),
                    weather,
                    _place,
                    data.Calendar
                )
                    .Before(end)
                    .Roof;
            foreach (int end in Ends(meter))
            {
                wrong.Add(Find(end, _ => 0) is not null);
                watch.Start();
                Roof? found = Find(end, _ => 1);
                watch.Stop();
                sizes.Add(found is null ? double.NaN : Math.Abs((found.Kw / roof.Kw) - 1));
                foreach ((int step, float truth) in kwh.Between(end, end + (7 * _day)).Measured())
                {
                    var light = Sunlight.Of(suns[step - data.First], weather.SolarWm2[step], weather.CloudCoverPercent[step]);
                    float estimate = (found?.KwIn(light) ?? 0) * 24 / _day;
                    (off, made, said) = (off + Math.Abs(estimate - truth), made + truth, said + estimate);
                }

                double After(int days, float before) =>
                    (Find(end, step => step < end - (days * _day) ? before : 1)?.Kw ?? 0) / roof.Kw;
                followed.Add([After(7, 0), After(14, 0), After(7, 0.5f), After(14, 0.5f)]);
            }
        }

        static double Quantile(IEnumerable<double> values, double level) =>
            Core.Numerics.Statistics.Quantile([.. values.Where(double.IsFinite).Order()], level);
        string Followed(int at) => $"{Quantile(followed.Select(each => each[at]), 0.5):0%}";
        return $"{wrong.Count(each => each)} of {wrong.Count:N0} | {(double)sizes.Count(double.IsNaN) / sizes.Count:0.0%} | {Quantile(sizes, 0.5):0%}, {Quantile(sizes, 0.9):0%} | "
            + $"{off / made:0%}, {(said / made) - 1:+0%;-0%} | {Followed(0)}, {Followed(1)} | {Followed(2)}, {Followed(3)} | {watch.Elapsed.TotalMilliseconds / sizes.Count:0.00}";
    }

    // The weeks before which the meter has most of its readings.
    private IEnumerable<int> Ends(Meter meter) =>
        new DateInterval(firstDay, data.LastDay)
            .Where((_, day) => day % 7 == 0)
            .Select(data.Calendar.StartOf)
            .Where(end => meter.Load.Between(end - (RoofFinder.Days * _day), end).CountMeasured() > 0.9 * RoofFinder.Days * _day);
}
