using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using NodaTime;

namespace LoadForecast.Core.Market;

/// <summary>One forecast of the total that somebody else made.</summary>
/// <param name="IssuedAt">Null if nobody has said.</param>
public sealed record ExternalIssue(Instant? IssuedAt, TimeGrid Grid, Series Kwh)
{
    /// <summary>Its forecasts of single meters, if it has any. Only the command line keeps them.</summary>
    public IReadOnlyDictionary<string, Series> Meters { get; init; } = new Dictionary<string, Series>();

    /// <summary>Nothing was issued later than it arrived. So what says no time counts from then, if it is for a time still to come.</summary>
    public IEnumerable<ExternalIssue> ReceivedAt(Instant arrival)
    {
        if (IssuedAt is { } stated)
        {
            return [this with { IssuedAt = Instant.Min(stated, arrival) }];
        }

        int now = Grid.StepFrom(arrival);
        ExternalIssue[] parts = [new(IssuedAt: null, Grid, Kwh.Before(now)), new(arrival, Grid, Kwh.From(now))];
        return parts.Where(part => !part.Kwh.IsEmpty);
    }
}

/// <summary>All that a rival has forecast: a vendor, or the method that a retailer used before.</summary>
/// <param name="Issues">In the order of their arrival.</param>
public sealed record ExternalForecast(string Name, IReadOnlyList<ExternalIssue> Issues)
{
    public const int LongestName = 50;

    public bool HasUndatedIssues => Issues.Any(issue => issue.IssuedAt is null);

    public string OfUndatedIssues =>
        $"Some forecasts by {Name} have no issued_at, and are taken on trust to have been issued in time.";

    /// <summary>Without what may have been written after the event. A backtest takes that on trust, and live use does not.</summary>
    public ExternalForecast Dated() => this with { Issues = [.. Issues.Where(issue => issue.IssuedAt is not null)] };

    /// <summary>For each interval of a span, the newest forecast that had been issued by a time.</summary>
    /// <param name="meterId">Null for the total.</param>
    public Series KnownAt(Instant time, TimeGrid grid, StepRange span, string? meterId = null)
    {
        Instant start = grid.StartOf(span.First);
        Instant until = grid.StartOf(span.End);
        return Series
            .Overlay(
                from issue in Issues
                where !(issue.IssuedAt > time)
                orderby issue.IssuedAt
                let kwh = meterId is null ? issue.Kwh : issue.Meters.GetValueOrDefault(meterId)
                select kwh.Between(issue.Grid.StepAt(start), issue.Grid.StepFrom(until)).EnergyOn(issue.Grid, grid)
            )
            .Between(span.First, span.End);
    }
}
