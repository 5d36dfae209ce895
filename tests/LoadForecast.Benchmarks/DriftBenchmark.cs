using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Models;
using NodaTime;

namespace LoadForecast.Benchmarks;

/// <summary>
/// Live use of <c>gbm</c> on real readings, which come a day late. It is trained on all but the last 28 + 182 days. The 28 stand for its
/// backtest. On the 182, this counts drift alerts without a planted shift and with one.
/// </summary>
internal sealed class DriftBenchmark
{
    private const int BacktestDays = 28,
        LiveDays = 182;

    private readonly Dataset _data;
    private readonly Forecaster _model;
    private readonly LocalDate _live;
    private readonly double _usual;
    private readonly Work _work = new(Environment.ProcessorCount);

    public DriftBenchmark(Dataset data, LocalDate lastDay)
    {
        _data = data;
        _live = lastDay.PlusDays(1 - LiveDays);
        var backtest = new Backtest(
            _data,
            new Split(_data.FirstDay, _live.PlusDays(-BacktestDays), _live.PlusDays(-1)),
            new ForecastSpec(Horizon.Day),
            seed: 0
        );
        Entry entry = Catalogue.All.Entry(
            "gbm",
            Horizon.Day,
            new Dictionary<string, string>
            {
                ["trees"] = "150",
                ["learning_rate"] = "0.12",
                ["samples"] = "300000",
            }
        );
        _model = backtest.Train(entry, backtest.Plan(entry), _work);
        _usual = Drift.UsualOf(
            Replay(_data, _live.PlusDays(-BacktestDays), BacktestDays, lateDays: 0).Select(day => day.Total.Bias!.Value)
        );
    }

    public void Run()
    {
        LiveDay[] calm = Replay(_data, _live, LiveDays, lateDays: 1);
        Drift?[] found = [.. calm.Select((_, day) => Drift.Find(Remembered(calm[..(day + 1)]), _usual))];
        Drift[] alerts = [.. found.Where((drift, day) => day == 0 || found[day - 1] is null).OfType<Drift>()];
        Console.WriteLine(
            $"Without a shift: a bias of {LiveError.Sum(calm.Select(day => day.Total)).Bias:0.0}%, and {alerts.Length} alerts in {calm.Length} days."
        );
        Array.ForEach(alerts, alert => Console.WriteLine($"  {alert}"));
        foreach (float factor in (float[])[1.3f, 0.7f])
        {
            int?[] days = [.. Enumerable.Range(0, LiveDays / 15).Select(trial => DaysToNotice(calm, 15 * trial, factor))];
            Console.WriteLine(
                $"Load x {factor}: noticed within 7 days in {days.Count(day => day is not null)} of {days.Length} trials, after {days.Average():0.0} days on average."
            );
        }
    }

    private static LiveDay[] Remembered(IEnumerable<LiveDay> days) => [.. days.TakeLast(Drift.DaysRemembered)];

    // A day's readings come the morning after it, so six days are known on the seventh.
    private int? DaysToNotice(LiveDay[] calm, int start, float factor)
    {
        int from = _data.Calendar.StartOf(_live.PlusDays(start));
        var shifted = new Dataset(
            _data.Calendar.Grid,
            _data.Calendar.Zone,
            _data.Meters.Select(meter => meter with { Load = meter.Load.Map((step, kwh) => step < from ? kwh : factor * kwh) }),
            _data.Weather,
            _data.Calendar.Holidays
        );
        LiveDay[] after = Replay(shifted, _live.PlusDays(start), 6, lateDays: 1);
        return Enumerable
            .Range(1, after.Length)
            .Where(known =>
                Drift.Find(Remembered([.. calm[..start], .. after[..known]]), _usual) is { } drift
                && drift.Bias < (drift.BiasBefore ?? 0) == factor > 1
            )
            .Select(known => (int?)known + 1)
            .FirstOrDefault();
    }

    private LiveDay[] Replay(Dataset data, LocalDate first, int days, int lateDays)
    {
        ForecastState state = _model.NewState();
        return LiveDay.Of(
            Enumerable
                .Range(0, days)
                .Select(first.PlusDays)
                .Select(day =>
                {
                    (int start, int arrived) = (data.Calendar.StartOf(day), data.Calendar.StartOf(day.PlusDays(-lateDays)));
                    Dataset known = data.Between(arrived - (60 * data.Calendar.StepsPerDay), arrived);
                    var forecast = LiveForecast.Make(_model, known, start, data.Calendar.Grid.StartOf(start), state, _work);
                    return (day, LiveScore.Of(data, [forecast.View.Origin], forecast.Totals[0], forecast.Meters));
                })
        );
    }
}
