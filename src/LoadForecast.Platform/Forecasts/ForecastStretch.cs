using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Predictions;
using NodaTime;

namespace LoadForecast.Platform.Forecasts;

/// <summary>The steps from <paramref name="First"/> up to <paramref name="End"/> of an issued forecast.</summary>
public sealed record ForecastPart(ForecastView View, int First, int End);

/// <summary>The portfolio's total over a stretch of time, from one issued forecast or several. What none of them covers is missing.</summary>
/// <param name="Parts">In order of time. They do not overlap.</param>
public sealed record ForecastStretch(TimeGrid Grid, DateTimeZone Zone, int First, int End, IReadOnlyList<ForecastPart> Parts)
{
    public IEnumerable<int> Steps => Enumerable.Range(First, End - First);

    public bool IsWhole => Parts.Sum(part => part.End - part.First) == End - First;

    public IEnumerable<ForecastView> Sources => Parts.Select(part => part.View).DistinctBy(view => view.Line.Forecast.Id);

    public LocalDate FirstDay => ClockAt(First).Date;

    public LocalDate LastDay => ClockAt(End - 1).Date;

    /// <summary>Its share of each local day that it touches.</summary>
    public IEnumerable<ForecastStretch> Days =>
        new DateInterval(FirstDay, LastDay).Select(day =>
            Between(Grid.FirstStepOf(day, Zone), Grid.FirstStepOf(day.PlusDays(1), Zone))
        );

    public IssuedSeries Total =>
        new(
            new MeterForecast(
                Meter.TotalId,
                Row(view => view.Totals[0].Forecast.Values),
                [.. QuantileLevels.All.Select((_, level) => Row(view => view.Totals[0].Forecast.Quantiles[level]))],
                []
            )
            {
                Generation = Row(view => view.Totals[0].Forecast.Generation),
            },
            Row(view => view.Totals[0].Baseline)
        );

    /// <summary>As far as its forecasts have been scored.</summary>
    public Series Actual => Row(view => new Series(view.First, view.Line.Score?.ActualTotal ?? []));

    public LocalDateTime ClockAt(int step) => Grid.StartOf(step).InZone(Zone).LocalDateTime;

    public ForecastStretch Between(int first, int end) =>
        this with
        {
            First = Math.Max(first, First),
            End = Math.Min(end, End),
            Parts =
            [
                .. from part in Parts
                where part.First < end && part.End > first
                select new ForecastPart(part.View, Math.Max(part.First, first), Math.Min(part.End, end)),
            ],
        };

    private Series Row(Func<ForecastView, Series> row) =>
        Series.Overlay(Parts.Select(part => row(part.View).Between(part.First, part.End)));
}
