using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using NodaTime;

namespace LoadForecast.Benchmarks.DemandResponse;

/// <summary>Takes a fifth off every meter's load in one event each month, and sees what each baseline makes of it.</summary>
internal static class PlantedBenchmark
{
    private const float Planted = 0.2f;

    public static bool Run(Dataset real, int year, ClockWindow window, Dictionary<string, string> changes)
    {
        var settings = new BaselineSettings(changes);
        LocalCalendar calendar = real.Calendar;
        var random = new Random(year);
        EventSpan[] spans =
        [
            .. Enumerable
                .Range(1, 12)
                .Select(month =>
                    Enumerable
                        .Range(1, 28)
                        .Select(day => new LocalDate(year, month, day))
                        .Where(day => !calendar[calendar.StartOf(day)].IsDayOff)
                        .MinBy(_ => random.Next())
                )
                .Select(day => EventTime.OnDay(day, window, calendar.Zone).On(calendar.Grid)),
        ];
        float Plant(int step, float kwh) => spans.Any(span => span.Overlaps(step, step + 1)) ? (1 - Planted) * kwh : kwh;
        var data = new Dataset(
            calendar.Grid,
            calendar.Zone,
            real.Meters.Select(meter => meter with { Load = meter.Load.Map(Plant) }),
            real.Weather,
            calendar.Holidays
        );
        HashSet<string> all = [.. data.Meters.Select(meter => meter.Id)];
        BaselineMethod[] methods = [.. BaselineMethod.All.Except([BaselineMethod.Controls])];
        StudiedEvent[] events = new Work(Environment.ProcessorCount).Map(spans, (span, work) =>
            StudiedEvent.Of(data, span, spans, all, methods, settings, work)
        );

        Console.WriteLine(
            $"{year}, {window}\nmethod          recovered  90% margin  placebo error  mean of sites  bias  intervals hold"
        );
        Dictionary<string, Result> results = methods.ToDictionary(method => method.Id, method => Result.Of(events, method.Id));
        foreach ((string method, Result result) in results)
        {
            Console.WriteLine($"{method, -15} {result}");
        }

        string recommended = Recommendation.Among(events.SelectMany(studied => studied.Totals), settings.MostBias);
        Result model = results[BaselineMethod.Model.Id];
        Result[] presets = [.. results.Values.Except([model])];
        double ratio = model.Error / presets.Min(preset => preset.Error);
        Console.WriteLine(
            $"Recommended: {recommended}. The model's error is {ratio:0.000} of the best preset's, and {model.SiteError / presets.Min(preset => preset.SiteError):0.000} by the mean of sites."
        );
        return Math.Abs(results[recommended].Recovered - Planted) <= 0.03
            && Math.Abs(results[recommended].Bias) <= 0.02
            && ratio <= 0.85;
    }

    /// <param name="Cover">The share of single sites' intervals that hold what was planted.</param>
    private sealed record Result(double Recovered, double Margin, double Error, double SiteError, double Bias, double Cover)
    {
        public static Result Of(StudiedEvent[] events, string method)
        {
            Reduction total = Reduction.Sum(events.Select(studied => studied.By(method).Reduction))!;
            PlaceboScore placebo = PlaceboScore.Together(events.Select(studied => studied.By(method).Placebo))!;
            MeterOutcome[] sites = [.. events.SelectMany(studied => studied.Meters).Where(outcome => outcome.Method == method)];
            Reduction[] withInterval =
            [
                .. sites.Select(site => site.Reduction).OfType<Reduction>().Where(one => one.MarginKwh is not null),
            ];
            return new Result(
                total.Share!.Value,
                total.MarginKwh!.Value / total.BaselineKwh,
                placebo.Error!.Value,
                sites
                    .GroupBy(site => site.MeterId)
                    .Average(site => PlaceboScore.Together(site.Select(one => one.Placebo))?.Error)!
                    .Value,
                placebo.Bias!.Value,
                withInterval.Average(one => Math.Abs(one.BaselineKwh - (one.ActualKwh / (1 - Planted))) <= one.MarginKwh ? 1 : 0)
            );
        }

        public override string ToString() =>
            $"{Recovered, 9:0.0%}  {Margin, 10:0.0%}  {Error, 13:0.00%}  {SiteError, 13:0.00%}  {Bias, 5:0.0%}  {Cover, 13:0.0%}";
    }
}
