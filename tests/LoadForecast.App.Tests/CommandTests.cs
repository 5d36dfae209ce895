using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using LoadForecast.Core.Readings;

namespace LoadForecast.App.Tests;

/// <summary>The executable, as a user or a script calls it.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public CommandTests()
    {
        // Twenty days and six hours.
        _folder.Write(
            "in.csv",
            Synthetic.Hourly(486, ("a", hour => 1 + (hour % 24)), ("b", hour => hour < 408 ? double.NaN : 2)).ToCsv()
        );
        _folder.Write("empty.csv", "");
        _folder.Write("stray.csv", "meter_id,timestamp,kwh\na,2042-01-08T00:00:00Z,1\n");
        _folder.Write("wrong.csv", "meter_id,timestamp,energy\na,2024-01-08T00:00:00Z,1\n");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("backtest empty.csv --model week-mean", "empty.csv is empty")]
    [InlineData("backtest wrong.csv --model week-mean", "Say which with --unit kwh|wh")]
    [InlineData("backtest missing.csv --model week-mean", "There is no file")]
    [InlineData("backtest in.csv --model prophet", "Unknown model 'prophet'. Choose from auto, last-value")]
    [InlineData("backtest in.csv --model week-mean lstm --set depth=2", "lstm has no option 'depth'")]
    [InlineData("backtest in.csv --model lstm --set epochs=many", "Give a whole number from 1 to 10000")]
    [InlineData("backtest in.csv --model lstm --set epochs", "has no value")]
    [InlineData("backtest in.csv --model lstm --set knn.lookback=2", "not being run")]
    [InlineData("backtest in.csv --model week-mean --colour red", "Unknown option '--colour'")]
    [InlineData("backtest --model week-mean in.csv", "Name a meter file first")]
    [InlineData("backtest in.csv stray.csv --model week-mean", "over a year from all the others")]
    [InlineData("backtest in.csv --colour red --model week-mean", "Unknown option '--colour'")]
    [InlineData("backtest in.csv --model week-mean --test-from 2030-01-01", "outside the data")]
    [InlineData("backtest in.csv --model week-mean --test-from 01/02/2024", "Give a date like")]
    [InlineData("backtest in.csv --model week-mean --test-from 2024-01-09 --delay 48", "nothing to train on")]
    [InlineData(
        "backtest in.csv --model week-mean --horizon week",
        "Choose next, day, month, year, hours from 1h to 336h, or days from 1d to 92d"
    )]
    [InlineData("backtest in.csv --model lstm --horizon 7d", "lstm does not forecast the 7d horizon")]
    [InlineData("backtest in.csv --model week-mean --issue-time 25:00", "Give a time of day like 10:00")]
    [InlineData("backtest in.csv --model week-mean --target-weather issued", "needs weather forecasts")]
    [InlineData("forecast in.csv --model week-mean --horizon 4h --origin 2024-01-20T13:30", "starts on the hour")]
    [InlineData("backtest in.csv --model week-mean --delay -1", "out of range")]
    [InlineData("backtest in.csv --model week-mean --timezone Mars/Olympus", "Unknown time zone")]
    [InlineData("backtest in.csv --model week-mean --weather wrong.csv", "none holds temperature, humidity")]
    [InlineData("backtest in.csv --holidays AU-SYD", "Unknown holiday region 'AU-SYD'. Choose from AU, AU-ACT, AU-NSW")]
    [InlineData("backtest in.csv --holidays US --holidays 25/12/2024", "--holidays cannot be '25/12/2024'. Give a date like")]
    [InlineData("forecast in.csv --holidays missing.csv", "There is no file")]
    [InlineData("forecast in.csv --holidays out.csv", "would overwrite the input")]
    [InlineData("backtest in.csv --model week-mean knn --set grouping=attribute", "needs meter attributes")]
    [InlineData("forecast in.csv --model week-mean --origin 2024-01-20T13:00", "starts at local midnight")]
    [InlineData("forecast in.csv --model week-mean --origin 2023-01-01", "nothing to train on")]
    [InlineData("convert in.csv --unit joule", "--unit cannot be 'joule'. Choose one of kwh, wh, mwh, kw, w, mw")]
    [InlineData("convert in.csv --column kwh", "Write it as --column NAME=ROLE")]
    [InlineData("convert in.csv --column usage=import", "There is no column 'usage'")]
    [InlineData("convert in.csv --channel export", "There is no export in the files")]
    [InlineData("convert in.csv --meter-id x", "it has 2 meters")]
    [InlineData("convert in.csv --interval 7", "cannot be 7 minutes")]
    [InlineData("convert empty.csv", "empty.csv is empty")]
    public async Task Bad_input_gives_one_message_and_changes_nothing(string arguments, string message)
    {
        string kept = _folder.Write("out.csv", "yesterday's forecasts");

        Outcome outcome = await RunAsync($"{arguments} --out out.csv");

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
        Assert.Equal(("yesterday's forecasts", 5), (File.ReadAllText(kept), Directory.GetFiles(_folder.Root).Length));
    }

    [Theory]
    [InlineData("backtest in.csv --out nowhere/out.csv", "its folder does not exist")]
    [InlineData("convert in.csv --out in.csv", "would overwrite the input")]
    [InlineData("demo --urls http://0.0.0.0:5080 --home home.d", "on this machine only")]
    [InlineData("demo --urls 127.0.0.1:5080 --home home.d", "must start with http://")]
    [InlineData("demo --data nowhere.d --home home.d", "There is no readings.csv")]
    [InlineData("predict", "Unknown command or argument 'predict'")]
    public async Task A_bad_destination_is_refused_before_any_work(string arguments, string message)
    {
        Outcome outcome = await RunAsync(arguments);

        Assert.Equal((2, 4), (outcome.ExitCode, Directory.GetFileSystemEntries(_folder.Root).Length));
        Assert.Contains(message, outcome.Errors);
    }

    [Fact]
    public async Task Inspect_saves_its_options_as_a_layout()
    {
        await RunAsync("inspect wrong.csv --unit wh --interval 30 --save-layout mine.json");

        Assert.EndsWith("a,2024-01-08T00:00:00Z,0.001\n", (await RunAsync("convert wrong.csv --layout mine.json")).Output);
    }

    [Fact]
    public async Task A_backtest_prints_its_split_scores_and_fallbacks_and_writes_every_forecast()
    {
        Outcome outcome = await RunAsync(
            "backtest in.csv --model week-mean --model lstm --horizon next --set epochs=1 --set lstm.engine=torch --out out.csv"
        );

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Contains("train 2024-01-08 to 2024-01-24 (17 days), test 2024-01-25 to 2024-01-28 (4 days)", outcome.Output);
        Assert.Matches(@"week-mean +[\d.]+ ", outcome.Output);
        Assert.Contains("lstm fell back to the 7-day average: too new to train on", outcome.Output);
        Assert.Contains("lstm: 100%", outcome.Errors);
        string[] lines = File.ReadAllLines(_folder.PathOf("out.csv"));
        Assert.Equal(
            "meter_id,origin,timestamp,forecast,p05,p10,p25,p50,p75,p90,p95,model,forecast_of_sum,fallback,from_recent_load,from_calendar,from_weather,issued_at,channel,unit",
            lines[0]
        );
        Assert.Matches(
            @"^a,2024-01-25T00:00:00Z,2024-01-25T00:00:00Z,1(,[\d.]+){7},week-mean,,,,,,2024-01-25T00:00:00Z,import,kWh$",
            lines[1]
        );
        Assert.Equal(1 + (2 * 3 * 96), lines.Length);
    }

    [Theory]
    [InlineData("--horizon next", "2024-01-28T06:00:00Z", 1, 7)]
    [InlineData("", "2024-01-29T00:00:00Z", 24, 1)]
    [InlineData("--timezone Australia/Sydney", "2024-01-28T13:00:00Z", 24, 14)]
    [InlineData("--horizon next --origin 2024-01-27T10:00 --timezone Europe/Paris", "2024-01-27T09:00:00Z", 1, 10)]
    [InlineData("--origin 2024-01-27T00:00:00Z --set online=true", "2024-01-27T00:00:00Z", 24, 1)]
    public async Task A_forecast_goes_to_standard_output_from_the_right_origin(
        string options,
        string origin,
        int steps,
        double firstKwh
    )
    {
        Outcome outcome = await RunAsync($"forecast in.csv --model week-mean {options}");

        ILookup<string, string[]> rows = outcome
            .Output.TrimEnd()
            .Split('\n')
            .Skip(1)
            .Select(line => line.Split(','))
            .ToLookup(cells => cells[0]);
        double FirstOf(string meter) => double.Parse(rows[meter].First()[3], CultureInfo.InvariantCulture);
        Assert.Equal([("a", steps), ("b", steps), ("(total)", steps)], rows.Select(meter => (meter.Key, meter.Count())));
        Assert.All(rows.SelectMany(meter => meter), cells => Assert.Equal(origin, cells[1]));
        Assert.Equal((firstKwh, firstKwh + 2), (FirstOf("a"), FirstOf("(total)")));
    }

    [Fact]
    public async Task With_no_model_named_auto_says_what_it_chose_and_explains_each_forecast_of_each_segment()
    {
        Dataset homes = Synthetic.Homes(count: 3, days: 20);
        _folder.Write("homes.csv", homes.ToCsv());
        _folder.Write(
            "meters.csv",
            $"meter_id,tariff\n{string.Concat(homes.Meters.Select((meter, i) => $"{meter.Id},{(i == 0 ? "=flat" : "tou")}\n"))}"
        );

        Outcome outcome = await RunAsync(
            "forecast homes.csv --attributes meters.csv --set segments=tariff --set budget_minutes=0.01"
        );

        Assert.Matches(@"auto: The load is noisy\. The blend is [\w -]+ \d+%", outcome.Errors);
        string[][] rows = [.. outcome.Output.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))];
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.Equal(["(total)", "(tariff==flat)", "(tariff=tou)"], rows.Select(cells => cells[0]).Distinct().Skip(3));
        Assert.All(rows, cells => Assert.Equal(Number(cells[3]), cells[^6..^3].Sum(Number), 1e-4));
    }

    [Fact]
    public async Task Holidays_from_regions_files_and_dates_add_up_and_leave_the_meter_file_alone()
    {
        const string Forecast = "forecast --set epochs=1 --model lstm --origin 2024-01-26";
        _folder.Write("own.csv", "date\n2024-01-10\n");
        _folder.Write("all.csv", "date\n2024-01-01\n2024-01-10\n2024-01-15\n2024-01-18\n2024-01-26\n");

        Outcome parts = await RunAsync($"{Forecast} --holidays us --holidays own.csv --holidays 2024-01-18 --holidays AU in.csv");

        Assert.True(parts.ExitCode == 0, parts.Errors);
        Assert.Equal((await RunAsync($"{Forecast} --holidays all.csv in.csv")).Output, parts.Output);
        Assert.NotEqual((await RunAsync($"{Forecast} --holidays own.csv in.csv")).Output, parts.Output);
    }

    [Theory]
    [InlineData("backtest", "2 gaps, 3 days in all: 2024-01-08 00:00 to 2024-01-10 00:00 (2 days, before it starts); 2024-01-15")]
    [InlineData("forecast", "2 gaps, 3 days in all")]
    [InlineData("backtest --train-from 2024-01-12", "1 gap: 2024-01-15 00:00 to 2024-01-16 00:00 (1 day)")]
    public async Task Gaps_in_the_weather_that_is_needed_are_reported(string command, string gaps)
    {
        IEnumerable<string> rows = Enumerable.Range(10, 20).Where(day => day != 15).Select(day => $"2024-01-{day},5\n");
        _folder.Write("weather.csv", $"timestamp,temperature_c\n{string.Concat(rows)}");

        Outcome outcome = await RunAsync($"{command} in.csv --model week-mean --weather weather.csv");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains($"warning: The weather has {gaps}", outcome.Errors);
    }

    [Fact]
    public async Task Convert_lets_a_later_file_revise_an_earlier_one()
    {
        _folder.Write("one.csv", "meter_id,timestamp,kwh\nb,2024-01-08T01:00:00+01:00,1\nb,2024-01-08T00:30:00Z,2\n");
        _folder.Write("two.csv", "meter_id,timestamp,kwh\nb,2024-01-08T00:30:00Z,3\na,2024-01-08T00:00:00Z,4\n");

        Outcome outcome = await RunAsync("convert one.csv two.csv");

        Assert.Equal(
            (0, "meter_id,timestamp,kwh\na,2024-01-08T00:00:00Z,4\nb,2024-01-08T00:00:00Z,1\nb,2024-01-08T00:30:00Z,3\n"),
            (outcome.ExitCode, outcome.Output)
        );
        Assert.Contains("taken to be 30 minutes as before", outcome.Errors);
    }

    [Fact]
    public async Task Convert_writes_weather_in_UTC_and_a_later_file_revises_the_measures_that_it_has()
    {
        _folder.Write("one.csv", "city;time;temp (°F);wind (km/h)\nLyon;2024-01-08 01:00;41;36\n");
        _folder.Write("two.csv", "location,timestamp,temperature_c\nLyon,2024-01-08T00:00Z,7\n");

        Outcome outcome = await RunAsync("convert --weather one.csv --weather two.csv --timezone Europe/Paris");

        Assert.Equal((0, "Lyon,2024-01-08T00:00:00Z,7,,10,,"), (outcome.ExitCode, outcome.Output.Split('\n')[1]));
        Assert.Contains("nothing to convert", (await RunAsync("convert")).Errors);
    }

    [Theory]
    [InlineData("convert link.csv --out link.csv")]
    [InlineData("convert link.csv --out in.csv")]
    [InlineData("convert in.csv --out link.csv")]
    public async Task An_input_is_not_overwritten_through_a_link(string arguments)
    {
        File.CreateSymbolicLink(_folder.PathOf("link.csv"), _folder.PathOf("in.csv"));

        Assert.Contains("would overwrite the input", (await RunAsync(arguments)).Errors);
    }

    [Fact]
    public async Task Weather_that_is_given_as_readings_is_sent_to_its_option()
    {
        _folder.Write("weather.csv", "timestamp,temperature_c\n2024-01-08T00:00:00Z,4\n2024-01-08T01:00:00Z,5\n");

        Assert.Contains("goes after --weather", (await RunAsync("forecast weather.csv")).Errors);
    }

    [Fact]
    public async Task Convert_and_inspect_read_a_file_alike_and_say_what_they_assumed()
    {
        _folder.Write(
            "solar.csv",
            "Datum;Uhrzeit;Bezug;Einspeisung\n01/02/24;10:15;2;0\n01/02/24;10:30;1;3,5\n01/02/24;11:00;4;0"
        );
        const string Options =
            "solar.csv --timezone Europe/Berlin --unit kw --stamps end --date-order dmy --channel net --meter-id =A";

        (Outcome converted, Outcome inspected) = (
            await RunAsync($"convert {Options}"),
            await RunAsync($"inspect {Options} --out quality.csv")
        );

        Assert.Equal(
            "meter_id,timestamp,kwh\n'=A,2024-02-01T09:00:00Z,0.5\n'=A,2024-02-01T09:15:00Z,-0.625\n'=A,2024-02-01T09:45:00Z,1\n",
            converted.Output
        );
        Assert.All([converted.Errors, inspected.Output], told =>
            Assert.Contains("clock times in Europe/Berlin. [--file-timezone IANA]", told)
        );
        Assert.Contains("1 interval without a reading", inspected.Output);
        Assert.Equal(
            "'=A,2024-02-01T09:00:00Z,2024-02-01T09:45:00Z,3,0.75,1,0,0,0,0,0,0,0,0,0,0",
            File.ReadAllLines(_folder.PathOf("quality.csv"))[1]
        );
    }

    [Fact]
    public async Task A_taken_port_gives_one_message()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        Outcome outcome = await RunAsync($"demo --urls http://{taken.LocalEndpoint} --home home.d");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("the port is taken", Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task Models_as_JSON_have_ids_horizons_and_options()
    {
        JsonElement lstm = JsonDocument
            .Parse((await RunAsync("models --json")).Output)
            .RootElement.EnumerateArray()
            .Single(model => model.GetProperty("id").GetString() == "lstm");
        JsonElement epochs = lstm.GetProperty("options")
            .EnumerateArray()
            .Single(option => option.GetProperty("name").GetString() == "epochs");

        Assert.Equal(["next", "day"], lstm.GetProperty("horizons").Deserialize<string[]>()!);
        Assert.Equal(("integer", "150"), (epochs.GetProperty("type").GetString(), epochs.GetProperty("paper").GetString()));
    }

    private Task<Outcome> RunAsync(string arguments) =>
        Processes.RunAsync(
            Processes.LoadForecast,
            [
                .. arguments
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(argument => Path.GetExtension(argument) is ".csv" or ".d" ? _folder.PathOf(argument) : argument),
            ]
        );
}
