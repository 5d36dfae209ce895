using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Families.Seasonal;
using LoadForecast.Models.Numerics;
using NodaTime;

namespace LoadForecast.Models.Tests.DayAhead;

/// <summary>dshw and sarima against R's forecast package, and vanilla against statsmodels. The load is about 100 in each case.</summary>
public class ClassicalTests
{
    private static readonly ForecastSpec Day = new(Horizon.Day);
    private static readonly double[] Load = FromR("load");
    private static readonly Dataset Seasons = Synthetic.Hourly(Load.Length + 24, ("a", hour => Load[hour % Load.Length]));

    [Fact]
    public void From_the_same_start_and_rates_Holt_Winters_gives_Rs_errors_and_forecasts()
    {
        double[] rates = FromR("rates");
        var filter = new HoltWinters(
            new Smoothing(rates[0], rates[1], rates[2], rates[3], rates[4], Additive: false),
            24,
            FromR("start")
        );

        Assert.Equal(FromR("mse")[0], Load.Average(value => Math.Pow(value - filter.Step(value), 2)), 1e-6);
        Reference.AssertClose(FromR("dshw"), [.. Enumerable.Range(0, 24).Select(_ => filter.Step(double.NaN))], 1e-6);
    }

    [Fact]
    public void From_the_same_start_the_search_finds_rates_at_least_as_good_as_Rs()
    {
        static double Error(double[] logits)
        {
            var filter = new HoltWinters(DshwFamily.Rates([0, .. logits]), 24, FromR("start"));
            return Load.Average(value => Math.Pow(value - filter.Step(value), 2));
        }

        double[] found = Minimum.Of(logits => Math.Log(Error(logits)), DshwFamily.Guess);

        // R's own search stops at a local minimum on this series.
        Assert.InRange(Error(found) / FromR("mse")[0], 0.5, 1);
    }

    [Fact]
    public void From_its_own_start_dshw_forecasts_within_two_percent_of_R_on_average() =>
        Assert.InRange(
            Forecast("dshw preset=paper", Seasons).Zip(FromR("dshw"), (own, theirs) => Math.Abs((own / theirs) - 1)).Average(),
            0,
            0.02
        );

    [Fact]
    public void Sarima_finds_Rs_coefficients_and_forecasts()
    {
        var model = Sarima.Of(SarimaFamily.Fit([Load], SarimaFamily.Guess(24, p: 1, q: 1, seasonalP: 1)));
        Sarima.Filter filter = model.Start();
        Array.ForEach(Load, value => filter.Step(value));

        Reference.AssertClose(FromR("coefficients"), [model.Ar[0], model.Ma[0], model.SeasonalAr[0], model.SeasonalMa], 0.002);
        Assert.Equal(FromR("variance")[0], model.SquaredError(Load, model.Reach).Mean, 1e-4);

        // R forecasts with the exact filter, where this conditions on the first two days.
        Reference.AssertClose(FromR("sarima"), [.. Enumerable.Range(0, 24).Select(_ => filter.Step(double.NaN))], 0.1);
    }

    [Fact]
    public void Vanilla_gives_the_forecasts_of_statsmodels()
    {
        static double Heat(int hour) =>
            12 - (10 * Math.Cos(hour * Math.PI / 4380)) + (4 * Math.Sin(hour * Math.PI / 12)) + (3 * Math.Sin(hour * 0.037));
        static double Kwh(int hour) =>
            50
            + (hour / 2000.0)
            + (8 * Math.Sin((hour * Math.PI / 12) + 1))
            - (hour / 24 % 7 > 4 ? 6 : 0)
            + Math.Abs(Heat(hour) - 15)
            + Math.Sin(hour * 1.7);

        Reference.AssertClose(
            Reference.Get<double[]>("vanilla", "forecasts"),
            Forecast("vanilla", Synthetic.Hourly(401 * 24, ("a", Kwh)).WithTemperature(Heat)),
            0.001
        );
    }

    [Theory]
    [InlineData("dshw")]
    [InlineData("sarima")]
    public void The_seasons_stay_on_the_local_clock_when_it_changes(string model)
    {
        (var grid, DateTimeZone zone) = (new TimeGrid(60), TimeZones.Named("Europe/London"));
        int first = grid.StepAt(Instant.FromUtc(2024, 2, 19, 0, 0));
        var random = new Random(1);
        Series load = Synthetic.Series(first, (24 * 44) - 1, i =>
            (grid.StartOf(first + i).InZone(zone).Hour == 18 ? 9 : 1) + (0.01 * random.NextDouble())
        );

        Assert.InRange(
            Trial.Run(model, new Dataset(grid, zone, [new Meter("a", load)]), Day, testDays: 4).Scores.Mae!.Value,
            0,
            0.02
        );
    }

    [Fact]
    public void Dshw_adds_its_seasons_where_load_goes_below_zero_and_says_so()
    {
        Trial trial = Trial.Run("dshw", Offices.Make(1, 42, shift: -35), Day, testDays: 7);

        Assert.Contains("seasons add", Assert.Single(trial.Notes));
        Assert.InRange(trial.Scores.Skill!.Value, 30, 100);
    }

    [Theory]
    [InlineData("dshw")]
    [InlineData("sarima")]
    public void The_paper_preset_forgets_all_before_the_last_eight_weeks(string model)
    {
        Dataset data = Offices.Make(1, 70),
            changed = data.WithMeters([data.Meters[0].Changed((step, kwh) => step < data.First + (24 * 12) ? 0.7f * kwh : kwh)]);

        Reference.AssertClose(Forecast($"{model} preset=paper", data), Forecast($"{model} preset=paper", changed), 0.01);
        Assert.NotEqual(Forecast(model, data), Forecast(model, changed));
    }

    private static double[] FromR(string name) => Reference.Get<double[]>("seasonal", name);

    private static double[] Forecast(string model, Dataset data) =>
        [.. Trial.Run(model, data, Day, testDays: 1).Forecasts.Meters[0].Values.Values.ToArray().Select(kwh => (double)kwh)];
}
