using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Training;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Platform.Runs;

/// <summary>What will not stop a run, but should be known before waiting for it.</summary>
internal sealed class RunWarnings(RunInputs inputs, ForecastSpec spec, TargetWeather weather, RunPreview preview, Entry[] entries)
{
    private const int AmpleDays = 28;

    private readonly Split _split = preview.Split;
    private readonly bool _anyLearns = entries.Any(entry => entry.Model.Learns);

    public IEnumerable<string> All() => [.. OfSplit(), .. OfWeather(), .. OfEntries().Distinct()];

    private IEnumerable<string> OfSplit()
    {
        double knownDays = _split.TrainingDays - (spec.EffectiveDelayHours / 24);
        if (_anyLearns && knownDays < AmpleDays)
        {
            yield return knownDays < Screening.FewestDays
                ? $"A model needs {Screening.FewestDays} days to learn from, so every forecast will fall back to a simple rule. Start the test later."
                : $"With only {Wording.Count((int)knownDays, "day")} to learn from, models will do worse than they could.";
        }

        if (_split.TestDays < DayBootstrap.FewestDays)
        {
            yield return $"With under {DayBootstrap.FewestDays} test days, the report cannot say whether the winner's lead is real.";
        }

        if ((spec.Horizon.IsInDays ? _split.TestDays : 24 * _split.TestDays) < spec.Horizon.Count)
        {
            yield return "The test period is shorter than the horizon, so the last leads will not be scored. Start the test earlier.";
        }

        if (_anyLearns && spec is { Horizon.Unit: HorizonUnit.Interval, EffectiveDelayHours: >= 1 })
        {
            yield return "On the next interval, the papers' models cross a delay step by step at every origin. Scoring will take far longer than estimated.";
        }
    }

    private IEnumerable<string> OfWeather()
    {
        if (!_anyLearns)
        {
            yield break;
        }

        Weather recorded = inputs.Weather.Recorded;
        LocalCalendar calendar = inputs.Calendar;
        int first = calendar.StartOf(_split.TrainFrom);
        int test = calendar.StartOf(_split.TestFrom);
        if (recorded.BestShare(first, test) <= Weather.NeededShare)
        {
            yield return "The weather is known for half of the training days or fewer, so no model will use it. Upload weather to include it.";
        }
        else if (
            weather == TargetWeather.Issued
            && inputs.ForecastCover.Share(spec, _split) is < WeatherForecastCover.NeededShare and var covered
        )
        {
            yield return $"Weather forecasts had been issued for only {100 * covered:0}% of the test days. The climate stands in for the rest.";
        }
        else if (
            weather == TargetWeather.Recorded
            && recorded.BestShare(test, calendar.EndOf(_split.TestTo)) is < WeatherUse.NeededCoverage and var share
        )
        {
            yield return $"The weather is recorded for only {100 * share:0}% of the test period. The usual weather stands in for the rest.";
        }

        if (
            entries.Any(entry => entry.Options.IsOn(CommonOptions.StressTest))
            && recorded.TemperatureShare(first, test) <= Weather.NeededShare
        )
        {
            yield return "Without recorded temperatures, the weather stress test will be left out.";
        }
    }

    private IEnumerable<string> OfEntries()
    {
        foreach ((EntryPreview asked, Entry entry) in preview.Entries.Zip(entries))
        {
            string title = asked.Request.Title;
            string model = ModelWords.Model(entry.Model.Id);
            if (preview.Entries.Count(other => other.Request.Label == asked.Request.Label) > 1)
            {
                yield return $"{title} is listed more than once, and will give the same result each time.";
            }

            foreach (OptionSpec option in entry.Model.Options.Where(option => asked.Request.Settings.ContainsKey(option.Name)))
            {
                if (!option.Counts(entry.Options.Values.GetValueOrDefault) && option.OnlyWith is var (other, value))
                {
                    string needed = $"'{ModelWords.Option(other)}' is '{ModelWords.Value(other, value)}'";
                    yield return $"The option '{ModelWords.Option(option.Name)}' of {model} changes nothing unless {needed}.";
                }
            }

            if (
                entry.Model.Learns
                && entry.Options.Get(CommonOptions.Grouping) == GroupingKind.KMeans
                && entry.Options.Get(CommonOptions.Clusters) > Math.Max(1, preview.Meters / 2)
            )
            {
                yield return $"With {Wording.Count(preview.Meters, "meter")}, {model} will get fewer clusters than it asks for: each needs two.";
            }

            if (entry.Options.Values.GetValueOrDefault("loss") is "mae" or "mape" && asked.Request.Settings.ContainsKey("loss"))
            {
                yield return $"{title} trains on a loss that pulls homes' forecasts low. Check its bias before you buy by it.";
            }
        }

        if (preview.Time > TimeSpan.FromHours(1))
        {
            yield return "This run will take over an hour. A sample of the meters, or a later start of training, gives an answer sooner.";
        }
    }
}
