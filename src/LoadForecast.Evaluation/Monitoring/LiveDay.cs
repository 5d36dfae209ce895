using NodaTime;

namespace LoadForecast.Evaluation.Monitoring;

/// <summary>The errors of the forecasts for one local day, at their first lead.</summary>
/// <param name="Measured">The share of the meters' forecasts that have a reading to be scored on.</param>
public sealed record LiveDay(LocalDate Day, LiveError Meters, LiveError Total, double Measured)
{
    /// <summary>In order of their days, without those that have no readings yet.</summary>
    public static LiveDay[] Of(IEnumerable<(LocalDate Day, LiveScore Score)> scores) =>
        [
            .. scores
                .GroupBy(each => each.Day, each => each.Score.Leads[0])
                .Select(day => new LiveDay(
                    day.Key,
                    LiveError.Sum(day.Select(score => score.Meters)),
                    LiveError.Sum(day.Select(score => score.Total)),
                    (double)day.Sum(score => score.Meters.Points) / day.Sum(score => score.Forecasts)
                ))
                .Where(day => day.Meters.Points > 0)
                .OrderBy(day => day.Day),
        ];
}
