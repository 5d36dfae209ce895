using System.IO.Compression;
using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;

namespace LoadForecast.Models.Tests.Contract;

/// <summary>A model that a release saved gives the same forecasts in every later one.</summary>
public class ReleasedModelTests
{
    private const string Archive = "models.zip";

    public static TheoryData<string, string> Saved { get; } =
    [
        .. Release.Versions.SelectMany(version =>
        {
            using ZipArchive zip = ZipFile.OpenRead(new Release(version).PathOf(Archive));
            return zip.Entries.Select(entry => (version, entry.Name)).ToArray();
        }),
    ];

    // The saved forecasts are of these synthetic readings, so they must never change.
    private static Dataset Data
    {
        get
        {
            const int Hours = 18 * 24;
            static double Celsius(int hour) => 8 + (4 * Math.Sin(hour / 3.82)) + (3 * Math.Sin(hour / 41.0));
            static Func<int, double> Home(int number) =>
                hour =>
                    Math.Round(
                        (number * (1.2 + Math.Sin((hour + (3 * number)) / 3.82)) / 4)
                            + (0.02 * (16 - Celsius(hour)))
                            + (hour * hour * number % 97 / 400.0),
                        3
                    );
            Dataset homes = Synthetic.Hourly(Hours, ("a", Home(1)), ("b", Home(2)), ("c", Home(3)));
            return homes.WithTemperature(Celsius);
        }
    }

    [Theory]
    [MemberData(nameof(Saved))]
    public void It_forecasts_as_it_did(string version, string name)
    {
        using ZipArchive zip = ZipFile.OpenRead(new Release(version).PathOf(Archive));
        using Stream file = zip.GetEntry(name)!.Open();
        (byte[] artifact, float[] expected) = JsonSerializer.Deserialize<SavedModel>(file)!;
        (Dataset data, var forecaster) = (Data, Forecaster.Load(artifact, Catalogue.All));
        var backtest = new Backtest(data, new Split(data.FirstDay, data.LastDay, data.LastDay), forecaster.Plan.Spec, 0);

        float[] numbers = Trial.Numbers(backtest.Forecast(forecaster, new Work()).Nearest);

        // Another processor may differ in the last digits.
        Assert.NotEmpty(expected);
        Assert.Equal(expected, numbers, (then, now) => Math.Abs(then - now) < 1e-3);
    }

    [Fact(Explicit = true)]
    public void Record_this_release()
    {
        using var zip = new ZipArchive(Release.Current.Create(Archive), ZipArchiveMode.Create);
        foreach (ModelDescriptor model in Catalogue.All.Models)
        {
            // The saved database has a model with a forecast of the sum.
            string small = $"{model.Id} forecast_of_sum=false {(model.Option("units") is null ? "" : "units=8")}";
            foreach (Horizon horizon in model.Horizons)
            {
                var trial = Trial.Quick(small, Data, new ForecastSpec(horizon), testDays: 1);
                using Stream file = zip.CreateEntry($"{model.Id} {horizon}.json", CompressionLevel.SmallestSize).Open();
                JsonSerializer.Serialize(file, new SavedModel(trial.Forecaster.Save(), Trial.Numbers(trial.Forecasts)));
            }
        }
    }

    private sealed record SavedModel(byte[] Artifact, float[] Forecasts);
}
