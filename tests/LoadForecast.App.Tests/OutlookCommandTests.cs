using System.Globalization;
using System.IO.Compression;

namespace LoadForecast.App.Tests;

public sealed class OutlookCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    // Two meters of about 1 and 3 kW from 8 January to 7 March 2024.
    public OutlookCommandTests()
    {
        _folder.Write(
            "in.csv",
            Synthetic
                .Hourly(24 * 60, ("a", hour => 1 + (0.1 * Math.Sin(hour))), ("b", hour => 3 + (0.1 * Math.Cos(hour))))
                .ToCsv()
        );
        _folder.Write("meters.csv", "meter_id,segment,supply_to\na,=home,\nb,shop,2024-04-30");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_prints_the_cover_and_writes_each_period_each_interval_and_a_workbook()
    {
        Outcome outcome = await RunAsync(
            "outlook",
            $"--months 2 --renewal shop=50 --scenario Won:segment=shop,customers=100 --hedge base:2024-04/2024-05:0.002 --intervals {_folder.PathOf("hours.csv")} --workbook {_folder.PathOf("book.xlsx")}"
        );

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        double MeanKw(string row) => Cells(row) is var cells ? Number(cells[10]) / Number(cells[6]) : 0;
        Assert.Equal(4, MeanKw("Base,(total),month,2024-04"), 0.1);
        Assert.Equal(2.5, MeanKw("Base,(total),month,2024-05"), 0.1);
        Assert.Equal(7, MeanKw("Won,(total),month,2024-04"), 0.2);
        Assert.Matches(@"2024-04 +1\.44 +(49|50)\.\d", outcome.Output);
        Assert.DoesNotContain(
            ",=home",
            await File.ReadAllTextAsync(_folder.PathOf("out.csv"), TestContext.Current.CancellationToken)
        );
        Assert.Equal(1 + (61 * 24), File.ReadLines(_folder.PathOf("hours.csv")).Count());
        await using ZipArchive workbook = await ZipFile.OpenReadAsync(
            _folder.PathOf("book.xlsx"),
            TestContext.Current.CancellationToken
        );
        Assert.Equal(
            6,
            workbook.Entries.Count(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Forecast_and_backtest_give_the_same_month()
    {
        async Task<string[]> RowsAsync(string command, string options)
        {
            Outcome outcome = await RunAsync(command, $"--horizon month {options}");
            Assert.True(outcome.ExitCode == 0, outcome.Errors);
            return await File.ReadAllLinesAsync(_folder.PathOf("out.csv"), TestContext.Current.CancellationToken);
        }

        string[] issued = await RowsAsync("forecast", "--origin 2024-02-01");

        Assert.Equal(1 + (3 * 29 * 24), issued.Length);
        Assert.Equal(issued, await RowsAsync("backtest", "--test-from 2024-02-01 --test-to 2024-02-29"));
    }

    [Theory]
    [InlineData("outlook", "--scenario Cold", "Write it like 'Cold:winter=-2")]
    [InlineData("outlook", "--hedge base:2024-05/2024-04:1", "Give its first month first")]
    [InlineData("outlook", "--growth farm=5", "There is no segment 'farm'")]
    [InlineData("forecast", "--horizon year --origin 2024-02-10", "Give a date, such as 2024-02-01")]
    public async Task A_slip_is_told_its_remedy(string command, string options, string remedy)
    {
        Outcome outcome = await RunAsync(command, options);

        Assert.Contains(remedy, outcome.Errors);
        Assert.Equal(2, outcome.ExitCode);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string[] Cells(string start) =>
        File.ReadLines(_folder.PathOf("out.csv")).Single(line => line.StartsWith(start, StringComparison.Ordinal)).Split(',');

    private Task<Outcome> RunAsync(string command, string options) =>
        Processes.RunAsync(
            Processes.LoadForecast,
            [
                command,
                _folder.PathOf("in.csv"),
                "--attributes",
                _folder.PathOf("meters.csv"),
                "--out",
                _folder.PathOf("out.csv"),
                .. options.Split(' '),
            ]
        );
}
