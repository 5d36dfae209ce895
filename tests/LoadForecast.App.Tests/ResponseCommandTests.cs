namespace LoadForecast.App.Tests;

public sealed class ResponseCommandTests : IDisposable
{
    private const string Event = "--event 2024-02-07T17:00/19:00";

    private readonly TempFolder _folder = new();

    public ResponseCommandTests()
    {
        // On day 30, which is 7 February, meter a uses 3 kW less.
        static Func<int, double> Site(double kw, double cut) =>
            hour => hour % 24 is >= 17 and < 20 ? kw - (hour / 24 == 30 ? cut : 0) : 1;
        _folder.Write("in.csv", Synthetic.Hourly(24 * 35, ("a", Site(9, 3)), ("b", Site(5, 0)), ("flat", _ => 20)).ToCsv());
        _folder.Write(
            "events.csv",
            "start,end,price\n2024-02-06 17:00,2024-02-06 19:00,low\n2024-02-07 17:00,2024-02-07 19:00,high"
        );
        _folder.Write("meters.csv", "meter_id,tariff\na,ToU\nb,Std\nflat,Std");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--target-kw 4", "true false false", "1 customer could shed 4.00 kW with 90% confidence")]
    [InlineData("--target-kw 2 --reject a", "false true false", "1 customer could shed 2.00 kW")]
    [InlineData("--target-kw 7", "true true false", "warning: The target of 7.00 kW is out of reach")]
    public async Task Candidates_are_ranked_and_the_fewest_selected(string options, string selected, string summary)
    {
        Outcome outcome = await RunAsync($"candidates in.csv --window 17:00-20:00 --to 2024-02-06 {options}");

        string[][] rows = [.. outcome.Output.TrimEnd().Split('\n').Select(line => line.Split(','))];
        Assert.Equal(
            ["meter_id,rank,expected_kw,firm_kw", "a,1,9,9", "b,2,5,5", "flat,3,20,20"],
            rows.Select(row => string.Join(',', row[..4]))
        );
        Assert.Equal($"selected {selected}", string.Join(' ', rows.Select(row => row[4])));
        Assert.Contains(summary, outcome.Errors);
    }

    [Fact]
    public async Task A_baseline_gives_each_interval_in_kWh()
    {
        Outcome outcome = await RunAsync($"baseline in.csv --method pjm-4-of-5 {Event} --participants a b");

        Assert.Equal(
            """
            meter_id,timestamp,baseline,actual,reduction
            a,2024-02-07T17:00:00Z,9,6,3
            a,2024-02-07T18:00:00Z,9,6,3
            b,2024-02-07T17:00:00Z,5,5,0
            b,2024-02-07T18:00:00Z,5,5,0

            """.ReplaceLineEndings("\n"),
            outcome.Output
        );
    }

    [Fact]
    public async Task Labelled_events_are_measured_against_controls_with_the_days_used()
    {
        Outcome outcome = await RunAsync(
            "baseline in.csv --method control-group --set scale=history days=2 --events events.csv --only high --attributes meters.csv --participants tariff=ToU --details details.csv"
        );

        Assert.Contains("a reduction of 6.00 kWh from 18.00 in 1 event", outcome.Errors);
        Assert.Contains("The control group has 2 meters", outcome.Errors);
        Assert.EndsWith(
            ",2024-02-05 2024-02-02,,\n",
            await File.ReadAllTextAsync(_folder.PathOf("details.csv"), TestContext.Current.CancellationToken)
        );
    }

    [Theory]
    [InlineData("candidates in.csv --window evening", "Give two clock times")]
    [InlineData("candidates in.csv --window 17:00-20:00 --confidence 90", "from 0.5 to 0.99")]
    [InlineData("candidates in.csv --window 17:00-20:00 --to 2020-01-01", "a ranking needs 5")]
    [InlineData("candidates in.csv --window 17:00-20:00 --pin z", "--pin names 'z'")]
    [InlineData($"baseline in.csv --method best {Event}", "Unknown baseline 'best'")]
    [InlineData($"baseline in.csv --method control-group {Event}", "Name those that were with --participants")]
    [InlineData($"baseline in.csv --method weather-match {Event}", "no temperature")]
    [InlineData("baseline in.csv --event 2024-02-07T17:10/19:00", "Round its times")]
    [InlineData("baseline in.csv --event 2030-02-07T17:00/19:00", "no event lies in that time")]
    [InlineData("baseline in.csv", "There is no event to measure")]
    public async Task Bad_input_exits_with_2_and_writes_nothing(string arguments, string message)
    {
        Outcome outcome = await RunAsync($"{arguments} --out out.csv");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
        Assert.False(File.Exists(_folder.PathOf("out.csv")));
    }

    private Task<Outcome> RunAsync(string arguments) =>
        Processes.RunAsync(
            Processes.LoadForecast,
            [.. arguments.Split(' ').Select(word => Path.GetExtension(word) == ".csv" ? _folder.PathOf(word) : word)]
        );
}
