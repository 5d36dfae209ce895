using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Models.Tests.Contract;

public class CurtailmentTests
{
    private const int Days = 60;
    private const string Called = "office 2";

    private static readonly ForecastSpec DayAhead = new(Horizon.Day);

    // Three in a row and one more in training, and two in the test days.
    private static readonly int[] EventDays = [36, 37, 38, 50, 56, 57];

    [Fact]
    public void Exactly_the_hours_of_one_meters_unmarked_events_stay_out_of_training()
    {
        Dictionary<string, int[]> missing = MissingInTraining(Curtailed(IsEvent));

        Assert.Equal(Enumerable.Range(0, 24 * Days).Where(IsEvent), missing[Called]);
        Assert.All(missing.Where(meter => meter.Key != Called), meter => Assert.Empty(meter.Value));
    }

    [Theory]
    [InlineData("response")]
    [InlineData("gbm trees=20")]
    [InlineData("vanilla")]
    public void They_move_neither_the_next_forecasts_nor_their_bands(string model)
    {
        float[] After(Func<int, bool> isCut)
        {
            MeterForecast forecast = Trial.Run(model, Curtailed(isCut), DayAhead, testDays: 4).Of(Called);
            return [.. forecast.Quantiles.Append(forecast.Values).SelectMany(row => row.From(row.End - 48).Values.ToArray())];
        }

        Assert.Equal(After(_ => false), After(IsEvent), (sound, hit) => Math.Abs(sound - hit) < 0.06 * sound);
    }

    [Fact]
    public void Closing_early_each_friday_is_a_habit() =>
        Assert.Empty(MissingInTraining(Curtailed(hour => hour / 24 % 7 == 4 && hour % 24 is >= 13 and < 18))[Called]);

    [Fact]
    public void Closing_early_from_now_on_is_learnt_within_two_weeks() =>
        Assert.InRange(
            MissingInTraining(Curtailed(hour => hour >= 24 * 28 && hour / 24 % 7 < 5 && hour % 24 is >= 15 and < 18))[Called]
                .Max(),
            24 * 28,
            24 * 42
        );

    [Fact]
    public void Batches_that_end_at_another_time_each_day_are_no_curtailments() =>
        Assert.Empty(MissingInTraining(Synthetic.Hourly(24 * Days, ("kiln", hour => 10 + (hour % 29))))["kiln"]);

    [Fact]
    public void The_noise_of_homes_is_no_curtailment() =>
        Assert.All(MissingInTraining(Synthetic.Homes(12, Days)).Values, Assert.Empty);

    [Fact]
    public void One_that_goes_on_at_the_cut_off_may_last_or_end()
    {
        Trial Until(int end) =>
            Trial.Run("response", Curtailed(hour => hour >= (24 * 59) + 11 && hour < (24 * 59) + end), new(Horizon.Hours(2)), 1);
        (Trial sound, Trial brief, Trial longer) = (Until(0), Until(14), Until(16));

        MeterForecast forecast = brief.Of(Called);
        int step = forecast.Values.First + 14;
        float ordinary = sound.Of(Called).Values[step];
        Assert.InRange(forecast.Values[step] / ordinary, 0.55, 0.75);
        Assert.InRange(forecast.Quantiles[QuantileLevels.P05][step] / ordinary, 0.4, 0.6);
        Assert.Equal(brief.NumbersOfFirst(15), longer.NumbersOfFirst(15));
    }

    private static bool IsEvent(int hour) => EventDays.Contains(hour / 24) && hour % 24 is >= 13 and < 16;

    // One office of four sheds two fifths of its load.
    private static Dataset Curtailed(Func<int, bool> isCut)
    {
        Dataset data = Offices.Make(4, Days);
        return data.WithMeters(
            data.Meters.Select(meter =>
                meter.Id == Called ? meter.Changed((step, kwh) => isCut(step - data.First) ? 0.6f * kwh : kwh) : meter
            )
        );
    }

    // For each meter, the hours whose readings a model is not given.
    private static Dictionary<string, int[]> MissingInTraining(Dataset data)
    {
        Entry entry = Catalogue.All.Entry("response", Horizon.Day, Synthetic.Settings(""));
        return new Trainer(entry, TrainingPlan.Make(entry, data, DayAhead, data.End, seed: 0), data)
            .Requests([0])[0]
            .Meters.ToDictionary(
                meter => meter.Id,
                meter =>
                    data.Meters.Single(each => each.Id == meter.Id)
                        .Load.Measured()
                        .Where(reading => float.IsNaN(meter.Load[reading.Step]))
                        .Select(reading => reading.Step - data.First)
                        .ToArray()
            );
    }
}
