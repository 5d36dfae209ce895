using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Curtailments;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Totals;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Training;

/// <summary>The little that planning needs of a meter, so that a portfolio can be planned a partition at a time.</summary>
/// <param name="Known">From its first reading in training to its last.</param>
/// <param name="Stays">Whether it is still to be a customer at the first forecast.</param>
/// <param name="Obstacle">Why the model cannot learn from it, if it cannot.</param>
/// <param name="AnnualKwh">What its readings give, unless its attributes say.</param>
internal sealed record MeterOutline(
    MeterTraits Traits,
    StepRange Known,
    bool Stays,
    FallbackReason? Obstacle,
    float Largest,
    float PanelSize,
    float? AnnualKwh,
    float? LeastDrop,
    float[] RecentDay
)
{
    public string Id => Traits.Id;

    public static MeterOutline Of(Meter meter, MeterHistory history, Entry entry, GroupingKind grouping, LocalDate firstDay)
    {
        FallbackReason? obstacle = entry.Model.Learns ? Screening.Obstacle(history) : null;
        return new MeterOutline(
            MeterTraits.For(obstacle is null ? grouping : GroupingKind.All, history),
            new StepRange(history.Load.First, history.Load.End),
            meter.Supply.Reaches(firstDay),
            obstacle,
            history.Load.LargestSize(),
            Panel.SizeOf(history),
            meter.AnnualKwh is null ? meter.AnnualKwhBy(history.Load, history.Calendar) : null,
            entry.Model.Learns ? CurtailmentFinder.LeastDrop(history) : null,
            Fallback.RecentDay(history)
        );
    }
}
