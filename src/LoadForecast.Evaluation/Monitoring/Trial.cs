using System.Text.Json.Serialization;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>RMSE in kWh, as a mean over the single meters and on their total.</summary>
public sealed record TrialScore(double Meters, double Total);

/// <summary>A champion against a challenger, on days that neither has learnt from, with the same readings and weather.</summary>
public sealed record Trial(DateOnly From, DateOnly To, TrialScore Champion, TrialScore Challenger)
{
    // The total is one series over a few days, so a small loss there may well be chance.
    private const double ToleranceOnTotal = 1.05;

    private static readonly StoredFormat Format = new("result of a trial", "LFTR", 1);

    [JsonIgnore]
    public bool IsWon => Challenger.Meters < Champion.Meters && Challenger.Total <= ToleranceOnTotal * Champion.Total;

    /// <summary>The first day that a model can forecast without having learnt from anything after that forecast's cut-off.</summary>
    public static LocalDate FirstDay(Instant trainedUntil, ForecastSpec spec, DateTimeZone zone) =>
        (trainedUntil + Duration.FromHours(spec.EffectiveDelayHours) - Duration.Epsilon).InZone(zone).Date.PlusDays(1);

    /// <summary>Null unless most of the days meet the <see cref="ScoringThreshold"/>, since less would leave the result to chance.</summary>
    public static Trial? Hold(Forecaster champion, Forecaster challenger, Dataset data, LocalDate from, LocalDate to, Work work)
    {
        if (champion.Plan.Spec with { Channel = challenger.Plan.Spec.Channel } != challenger.Plan.Spec)
        {
            throw new ArgumentException(
                "The two must forecast the same horizon, at the same time and with the same delay.",
                nameof(challenger)
            );
        }

        int first = data.Calendar.StartOf(from);
        int end = data.Calendar.EndOf(to);
        Attendance attendance = data.AttendanceAt(first);
        Meter[] expected =
        [
            .. data.Meters.Where(meter =>
                meter.Supply.Touches(from, to) && attendance.ChanceOf(meter) > 0 && meter.Load.First < end
            ),
        ];
        Series[] loads = [.. expected.Select(meter => meter.Load)];
        var period = new DateInterval(from, to);
        HashSet<LocalDate> measured =
        [
            .. period.Where(day => ScoringThreshold.IsMet(loads, data.Calendar.StartOf(day), data.Calendar.EndOf(day))),
        ];
        if (2 * measured.Count <= period.Length)
        {
            return null;
        }

        // Each meter weighs the same in the result, so one with less than a day's readings is left out, like the other days.
        Meter WithoutSlivers(Meter meter)
        {
            bool counts = meter.Load.Between(first, end).CountMeasured() >= data.Calendar.StepsPerDay;
            return meter with
            {
                Load = meter.Load.Map(
                    (step, kwh) =>
                        step < first || step >= end || (counts && measured.Contains(data.Calendar[step].Date)) ? kwh : float.NaN
                ),
            };
        }

        var days = new Backtest(
            data.With(data.Meters.Select(WithoutSlivers)),
            new Split(data.FirstDay, from, to),
            champion.Plan.Spec,
            champion.Plan.Seed,
            TargetWeather.IssuedOrRecorded
        );

        // Abnormal readings say nothing of which model will do better on ordinary days.
        Dataset ordinary = days.Data.InHindsight();
        TrialScore Score(Forecaster model, Work part)
        {
            var card = Scorecard.Of(ordinary, days.Forecast(model with { Explains = false }, part), model.Plan);
            return new TrialScore(card.Meters.Rmse!.Value, card.Totals[0].SumOfForecasts.Rmse!.Value);
        }

        return new Trial(
            from.ToDateOnly(),
            to.ToDateOnly(),
            Score(champion, work.Part(0, 0.5)),
            Score(challenger, work.Part(0.5, 1))
        );
    }

    public static Trial Load(byte[] bytes) => Format.ReadJson<Trial>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
