using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Views;
using LoadForecast.Formats.Readings;
using NodaTime;

namespace LoadForecast.Testing;

/// <summary>Made-up data for tests. Nothing here comes from a real meter.</summary>
public static class Synthetic
{
    /// <summary>A Monday, far from any clock change.</summary>
    public static readonly LocalDate Monday = new(2024, 1, 8);

    public static Dataset Homes(int count, int days, int minutes = 60) =>
        new SamplePortfolio(count, 0, Monday.PlusDays(days - 1), days) { IntervalMinutes = minutes }.Generate();

    /// <summary>Hourly meters in UTC from <see cref="Monday"/>, each given as a function of the hour's number.</summary>
    public static Dataset Hourly(int hours, params (string Id, Func<int, double> Kwh)[] meters)
    {
        var grid = new TimeGrid(60);
        int first = grid.StepAt(Monday.AtMidnight().InUtc().ToInstant());
        return new Dataset(grid, DateTimeZone.Utc, meters.Select(meter => new Meter(meter.Id, Series(first, hours, meter.Kwh))));
    }

    public static Series Series(int first, int length, Func<int, double> value) =>
        new(first, [.. Enumerable.Range(0, length).Select(i => (float)value(i))]);

    public static Dataset WithMeters(this Dataset data, IEnumerable<Meter> meters) =>
        new(data.Calendar.Grid, data.Calendar.Zone, meters, data.Weather, data.Calendar.Holidays);

    /// <summary>The same meters with this as the recorded weather of them all.</summary>
    public static Dataset WithWeather(this Dataset data, Weather weather) =>
        data.WithWeather(weather.Records(data.Calendar.Grid));

    public static Dataset WithWeather(this Dataset data, IEnumerable<WeatherRecord> rows) =>
        new(
            data.Calendar.Grid,
            data.Calendar.Zone,
            data.Meters,
            new WeatherArchive(rows, data.Calendar.Grid, data.Calendar.Zone),
            data.Calendar.Holidays
        );

    /// <summary>The same meter with each reading replaced by a function of its step and value.</summary>
    public static Meter Changed(this Meter meter, Func<int, float, float> change) =>
        meter with
        {
            Load = Series(meter.Load.First, meter.Load.Length, i =>
                change(meter.Load.First + i, meter.Load[meter.Load.First + i])
            ),
        };

    /// <summary>The same meter with more attributes, written like "supply_to=2024-03-01 annual_kwh=3500".</summary>
    public static Meter Stating(this Meter meter, string attributes) =>
        meter with
        {
            Attributes = Settings(attributes).UnionBy(meter.Attributes, pair => pair.Key).ToDictionary(),
        };

    /// <summary>The same data with some meters' readings of some local days replaced by a function of their values.</summary>
    public static Dataset Changed(
        this Dataset data,
        LocalDate from,
        LocalDate to,
        Func<float, float> change,
        int meters = int.MaxValue
    )
    {
        (int first, int end) = (data.Calendar.StartOf(from), data.Calendar.EndOf(to));
        return data.WithMeters(
            data.Meters.Select(
                (meter, at) => at < meters ? meter.Changed((step, kwh) => step >= first && step < end ? change(kwh) : kwh) : meter
            )
        );
    }

    /// <summary>The same data with some meters' last day sent once more, under a later date.</summary>
    public static Dataset WithLastDayAhead(this Dataset data, int days, int meters = 1)
    {
        int day = data.Calendar.StepsPerDay;
        Series Again(Series load) => new(data.End + ((days - 1) * day), load.ValuesBetween(data.End - day, data.End));
        return data.WithMeters(
            data.Meters.Select(
                (meter, at) =>
                    at < meters ? meter with { Load = Core.Readings.Series.Overlay([meter.Load, Again(meter.Load)]) } : meter
            )
        );
    }

    /// <summary>As the command line and the portal hand it to the models.</summary>
    public static Dataset Screened(this Dataset data, Rulings? rulings = null)
    {
        Meter[] meters = [.. data.Meters];
        Plausibility.Screen(meters, data.Calendar.Grid, (rulings ?? Rulings.None) with { Zone = data.Calendar.Zone });
        return data.WithMeters(meters);
    }

    public static MeterHistory[] Histories(this Dataset data) =>
        [.. data.Meters.Select(meter => AsOf.Training(data, data.End).History(meter))];

    public static string ToCsv(this Dataset data)
    {
        using var text = new StringWriter();
        ReadingsCsv.Write(text, data.Calendar.Grid, data.Meters);
        return text.ToString();
    }

    /// <summary>Options written as on the command line: "epochs=2 loss=mae".</summary>
    public static Dictionary<string, string> Settings(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split('='))
            .ToDictionary(parts => parts[0], parts => parts[1]);
}
