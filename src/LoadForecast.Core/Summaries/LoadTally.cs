using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Core.Summaries;

/// <summary>What the meters in supply add up to at each step. Those of other meters and other times can be added.</summary>
/// <param name="Reporting">How many meters are in <paramref name="Kwh"/>.</param>
/// <param name="Expected">How many lie between their first and their last reading.</param>
/// <param name="Received">How many of those have sent one.</param>
public sealed record LoadSums(Series Kwh, Series Reporting, Series Expected, Series Received)
{
    public static LoadSums Of(IReadOnlyCollection<LoadSums> parts) =>
        new(
            Series.Sum(parts.Select(part => part.Kwh)),
            Series.Sum(parts.Select(part => part.Reporting)),
            Series.Sum(parts.Select(part => part.Expected)),
            Series.Sum(parts.Select(part => part.Received))
        );

    /// <summary>The share of the expected readings that came in some steps, or NaN if none was expected.</summary>
    public double Completeness(StepRange steps)
    {
        double Count(Series meters) => meters.Between(steps.First, steps.End).Measured().Sum(step => (double)step.Value);
        return Count(Received) / Count(Expected);
    }
}

/// <summary>Makes <see cref="LoadSums"/> from one meter at a time, and keeps none of them.</summary>
public sealed class LoadTally(LocalCalendar calendar)
{
    private readonly SeriesSum _cleaned = new();
    private readonly SeriesSum _sent = new();
    private readonly SeriesSum _expected = new();

    public LoadSums Sums() => new(_cleaned.Total(), _cleaned.Counts(), _expected.Total(), _sent.Counts());

    /// <param name="earlierEnd">Where the meter's readings end that were counted before these, if any were.</param>
    public void AddSent(Meter meter, Series sent, int? earlierEnd = null)
    {
        _sent.Add(meter.Supply.Of(sent, calendar));
        foreach (
            StepRange steps in sent.IsEmpty ? [] : meter.Supply.Steps(new StepRange(earlierEnd ?? sent.First, sent.End), calendar)
        )
        {
            _expected.Add(steps, 1);
        }
    }

    public void AddCleaned(Meter meter, Series cleaned) => _cleaned.Add(meter.Supply.Of(cleaned, calendar));
}
