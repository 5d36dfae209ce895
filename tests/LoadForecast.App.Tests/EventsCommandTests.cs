using System.Globalization;
using LoadForecast.Core.Samples;
using LoadForecast.Formats.Phasors;

namespace LoadForecast.App.Tests;

public sealed class EventsCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _recording;

    public EventsCommandTests()
    {
        string csv = SampleRecordingCsv.Of(
            new SampleRecording(1, 12, 1000) { Loss = 0.1, Disturbances = [new(600, 100, 3, 1, -50)] }
        );
        _recording = _folder.Write("in.csv", csv.Replace("bus 4", "=bus 4"));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Events_are_written_as_CSV_with_names_as_text()
    {
        Outcome outcome = await Processes.RunAsync(Processes.LoadForecast, "events", _recording);

        Assert.Matches(
            @"^start_sample,end_sample,channel,duration_samples,start_time,duration_seconds,severity,change,deviations,returned,channels\n600,699,'=bus 4,100,,2,0\.\d+,-0\.0[45]\d+,[\d.]+,true,'=bus 4\n$",
            outcome.Output
        );
        Assert.Contains(
            "12 channels, of which 0 are angles, and 1,000 samples at 50 a second. The window is 240 samples",
            outcome.Errors
        );
    }

    [Theory]
    [InlineData("--channels", "bus 12", "takes from 2 to 500 channels, not 1")]
    [InlineData("--window", "600", "has only 1,000 samples")]
    [InlineData("--window", "wide", "--window cannot be 'wide'")]
    public async Task Bad_input_gives_one_message_and_no_file(string option, string value, string message)
    {
        Outcome outcome = await Processes.RunAsync(
            Processes.LoadForecast,
            "events",
            _recording,
            option,
            value,
            "--out",
            _folder.PathOf("out.csv")
        );

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, Assert.Single(outcome.Errors.TrimEnd().Split('\n')));
        Assert.Equal([_recording], Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public async Task The_first_event_in_each_real_clip_is_its_sag()
    {
        string[] clips = Directory.GetDirectories(Prerequisites.Shared("data/pmu"));

        Assert.Equal(13, clips.Length);
        foreach (string clip in clips)
        {
            Outcome outcome = await Processes.RunAsync(
                Processes.LoadForecast,
                ["events", .. Directory.GetFiles(clip), "--channels", "L.-Mag"]
            );

            string[] first = outcome.Output.Split('\n')[1].Split(',');
            Assert.InRange(int.Parse(first[0], CultureInfo.InvariantCulture), 58, 68);
            Assert.InRange(double.Parse(first[7], CultureInfo.InvariantCulture), -100, -10);
        }
    }
}
