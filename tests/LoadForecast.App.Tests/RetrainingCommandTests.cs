using LoadForecast.Core.Readings;

namespace LoadForecast.App.Tests;

public sealed class RetrainingCommandTests : IDisposable
{
    private static readonly Dataset Homes = Synthetic.Homes(2, 30);

    private readonly TempFolder _folder = new();

    public RetrainingCommandTests() => _folder.Write("in.csv", Homes.ToCsv());

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_backtest_that_retrains_forecasts_its_last_days_as_one_that_starts_on_them()
    {
        async Task<string[]> RowsAsync(string options, string fitted)
        {
            Assert.Contains($"Each model is fitted {fitted}", (await BacktestAsync(options)).Output);
            return await File.ReadAllLinesAsync(_folder.PathOf("out.csv"), TestContext.Current.CancellationToken);
        }

        string[] retrained = await RowsAsync($"--test-from {Homes.LastDay.PlusDays(-4):R} --retrain-every 3", "2 times"),
            lastDays = await RowsAsync($"--test-from {Homes.LastDay.PlusDays(-1):R}", "once");

        Assert.Equal((1 + (3 * 5 * 24), 1 + (3 * 2 * 24)), (retrained.Length, lastDays.Length));
        Assert.Empty(lastDays.Except(retrained));
    }

    [Theory]
    [InlineData("0", "every 1 to 365 days")]
    [InlineData("weekly", "--retrain-every cannot be 'weekly'")]
    public async Task A_schedule_that_cannot_be_is_refused(string days, string message) =>
        Assert.Contains(message, (await BacktestAsync($"--retrain-every {days}")).Errors);

    private Task<Outcome> BacktestAsync(string options) =>
        Processes.RunAsync(
            Processes.LoadForecast,
            [
                "backtest",
                _folder.PathOf("in.csv"),
                "--out",
                _folder.PathOf("out.csv"),
                .. $"--model gbm --set trees=5 {options}".Split(' '),
            ]
        );
}
