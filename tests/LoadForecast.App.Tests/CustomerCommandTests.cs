using System.Globalization;
using LoadForecast.Core.Readings;

namespace LoadForecast.App.Tests;

public sealed class CustomerCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--model gbm --set trees=20 --set reconcile=true --set forecast_of_sum=true")]
    [InlineData("--model week-mean --issue-time 10:00 --horizon 2d")]
    public async Task Forecast_and_backtest_give_the_same_total_for_one_origin(string options)
    {
        Dataset homes = Synthetic.Homes(count: 12, days: 50);
        (int origin, IReadOnlyList<Meter> all) = (homes.End - 48, homes.Meters);
        Meter Cut(int meter, int first, int end) => all[meter] with { Load = all[meter].Load.Between(first, end) };

        // A dated leaver, a silent meter, a joiner that nobody knew of and a dated one. Another has only its annual use.
        _folder.Write(
            "in.csv",
            homes
                .WithMeters([
                    Cut(0, 0, origin - 72),
                    Cut(1, 0, origin - 144),
                    Cut(2, origin, homes.End),
                    Cut(3, origin, homes.End),
                    .. all.Skip(4),
                ])
                .ToCsv()
        );
        _folder.Write(
            "meters.csv",
            $"meter_id,supply_from,supply_to,annual_kwh\n{all[0].Id},,2024-02-21,\n{all[3].Id},2024-02-25,,3000\nnew,,,4000"
        );

        (double[] issued, string notes) = await TotalAsync("forecast", $"{options} --origin 2024-02-25");
        (double[] replayed, _) = await TotalAsync("backtest", $"{options} --test-from 2024-02-25");

        Assert.NotEmpty(issued);
        Assert.Equal(issued, replayed);
        Assert.Matches(
            "kWh for 2 customers in supply but not read yet(.|\n)*for 1 silent meter(.|\n)*leaves out 1 meter not in supply",
            notes
        );
    }

    [Theory]
    [InlineData("7")]
    [InlineData("ab1")]
    public async Task An_id_that_a_spreadsheet_has_changed_is_not_counted_as_a_second_customer(string listed)
    {
        _folder.Write("in.csv", Synthetic.Hourly(240, ("007", _ => 1), ("AB1", _ => 1)).ToCsv());
        _folder.Write("meters.csv", $"meter_id,annual_kwh\n{listed},8760");

        Assert.Contains("other leading zeros or capitals", (await RunAsync("forecast", "--model week-mean")).Errors);
    }

    [Fact]
    public async Task A_joiners_first_few_readings_do_not_yet_replace_its_annual_use()
    {
        _folder.Write(
            "in.csv",
            Synthetic.Hourly(24 * 20, ("old", _ => 1), ("new", hour => hour < (24 * 20) - 4 ? double.NaN : 0.1)).ToCsv()
        );
        _folder.Write("meters.csv", "Meter ID,Supply start,annual_kwh\nnew,2024-01-27,17520\nlater,2025-01-01,8760");

        Assert.All((await TotalAsync("forecast", "--model week-mean")).Item1, kwh => Assert.Equal(3, kwh, 0.001));
    }

    [Fact]
    public async Task A_book_whose_dates_have_all_run_out_is_refused()
    {
        _folder.Write("in.csv", Synthetic.Hourly(240, ("a", _ => 1)).ToCsv());
        _folder.Write("meters.csv", "meter_id,supply_to\na,2024-01-17");

        Outcome outcome = await RunAsync("forecast", "--model week-mean");

        Assert.NotEqual(0, outcome.ExitCode);
        Assert.Contains("No meter is in supply on 2024-01-18", outcome.Errors);
    }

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

    private async Task<(double[] Kwh, string Notes)> TotalAsync(string command, string options)
    {
        Outcome outcome = await RunAsync(command, options);
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        return (
            [
                .. File.ReadLines(_folder.PathOf("out.csv"))
                    .Where(line => line.StartsWith("(total),2024-02-25T00", StringComparison.Ordinal))
                    .Select(line => double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture)),
            ],
            outcome.Errors
        );
    }
}
