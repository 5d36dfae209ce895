using System.Globalization;

namespace LoadForecast.App.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The load is 1 MWh an hour, and 1.1 on the one test day. So last-week is 0.1 short, and the rival's timely issue 0.2 long.
    // Half the hours lose 30 a MWh when short and 10 when long. The others, at a single price below the day-ahead one, -15 and 15.
    [Fact]
    public async Task A_backtest_prices_its_models_beside_what_a_rival_had_issued_in_time()
    {
        const int Hours = 22 * 24;
        string Rows(Func<int, string> cells) =>
            string.Concat(Enumerable.Range(0, 24).Select(hour => $"2024-01-29T{hour:00}:00Z,{cells(hour)}\n"));
        _folder.Write(
            "in.csv",
            Synthetic.Hourly(Hours, ("site", hour => hour < Hours - 24 ? 1000 + (hour % 2) : 1100 + (hour % 2))).ToCsv()
        );
        _folder.Write(
            "rival.csv",
            $"timestamp,kwh,issued_at\n{Rows(hour => $"{1300 + (hour % 2)},2024-01-28T09:00Z")}{Rows(_ => "1100,2024-01-28T10:30Z")}"
        );
        _folder.Write("prices.csv", $"timestamp,day_ahead,short,long\n{Rows(hour => hour < 12 ? "-20,10,-30" : "5,-10,-10")}");

        Outcome outcome = await Processes.RunAsync(
            Processes.LoadForecast,
            [
                "backtest",
                _folder.PathOf("in.csv"),
                .. "--model last-week --test-from 2024-01-29 --issue-time 10:00".Split(' '),
                "--compare",
                $"vendor={_folder.PathOf("rival.csv")}",
                "--prices",
                _folder.PathOf("prices.csv"),
                "--scores",
                _folder.PathOf("scores.csv"),
            ]
        );

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        string[] rows = await File.ReadAllLinesAsync(_folder.PathOf("scores.csv"), TestContext.Current.CancellationToken);
        double Cost(string model) =>
            double.Parse(
                rows.Single(row => row.StartsWith($"{model},total,", StringComparison.Ordinal)).Split(',')[4],
                CultureInfo.InvariantCulture
            );
        Assert.StartsWith("model,level,wape,bias,cost,", rows[0]);
        Assert.Equal(12 * 0.1 * (30 - 15), Cost("last-week"), 0.001);
        Assert.Equal(12 * 0.2 * (10 + 15), Cost("vendor"), 0.001);
        Assert.Contains("Saved against vendor", outcome.Output);
    }
}
