using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Models.Families.Simple;

/// <summary>A forecast read straight from the history. There is nothing to fit, so a rule is its own fitted model.</summary>
internal sealed class Rule(string id, string summary, Func<MeterHistory, int, float> forecast) : IModelFamily, IFittedModel
{
    public static Rule LastValue { get; } =
        new("last-value", "The latest reading.", (meter, _) => meter.Load[meter.Load.End - 1]);

    public static Rule LastWeek { get; } =
        new("last-week", "The reading at the same local time a week earlier.", SameTimeLastWeek);

    public static Rule WeekMean { get; } =
        new(
            ModelCatalogue.Baseline,
            "The mean of the same local time over the last 7 days. Every gain is measured against it.",
            (meter, step) => SameTime.Mean(meter.Load, meter.Calendar, step, meter.Cutoff, days: 7)
        );

    public ModelDescriptor Descriptor { get; } =
        new(id, summary, ModelDescriptor.BothHorizons, learns: false) { ServesAnySpan = true, ServesMonths = true };

    public int? HistoryDays => 14;

    public IFittedModel Fit(FitRequest request) => this;

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec) => this;

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        [.. requests.Select(request => Prediction.ForEachStep(request.Origin, step => forecast(request.Meter, step)))];

    public void Save(BinaryWriter writer) { }

    // If last week's reading is not known yet, its own forecast stands in, and that is the reading of the week before.
    private static float SameTimeLastWeek(MeterHistory meter, int step)
    {
        int weeks = (meter.Calendar.DaysBackTo(step, meter.Cutoff) + 6) / 7;
        return meter.Load[meter.Calendar.DaysEarlier(step, 7 * weeks)];
    }
}
