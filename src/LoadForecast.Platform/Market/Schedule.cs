using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Reports;
using NodaTime;

namespace LoadForecast.Platform.Market;

/// <summary>A total as a market takes it: by local day and settlement period, with the grid's losses.</summary>
public sealed record Schedule(TimeGrid Grid, DateTimeZone Zone, MarketUnit Unit, Series Kwh)
{
    public static Schedule Of(Series kwh, TimeGrid grid, DateTimeZone zone, MarketTerms terms)
    {
        // Periods start at local midnight, which is not on a full hour of UTC everywhere.
        int minutes = terms.Minutes ?? grid.Minutes;
        Instant midnight = zone.AtStartOfDay(grid.StartOf(kwh.First).InZone(zone).Date).ToInstant();
        TimeGrid periods =
            minutes == grid.Minutes ? grid : new TimeGrid(minutes, (int)(midnight.ToUnixTimeSeconds() / 60 % minutes));
        return new Schedule(
            periods,
            zone,
            terms.Unit,
            kwh.EnergyOn(grid, periods).Map((_, energy) => (float)(energy * terms.LossFactor))
        );
    }

    public double ValueAt(int step) =>
        Unit switch
        {
            MarketUnit.Kwh => Math.Round((double)(decimal)Kwh[step], 4),
            MarketUnit.Mwh => Math.Round((double)(decimal)Kwh[step] / 1000, 7),
            _ => Math.Round((double)(decimal)Kwh[step] / 1000 * 60 / Grid.Minutes, 7),
        };

    /// <summary>A day's periods count from 1 at midnight, so a day with a clock change has an hour's worth more or fewer.</summary>
    public Table ToTable(string name, string? state = null)
    {
        string[] states = state is null ? [] : [state];
        object?[] Row(int step)
        {
            ZonedDateTime start = Grid.StartOf(step).InZone(Zone);
            return
            [
                start.Date.ToDateOnly(),
                1 + step - Grid.FirstStepOf(start.Date, Zone),
                start.ToDateTimeUnspecified(),
                start.ToInstant(),
                // A decimal is never written with an exponent.
                (decimal)ValueAt(step),
                .. states,
            ];
        }

        return new Table(
            name,
            ["date", "period", "local_time", "timestamp", $"{Unit}".ToLowerInvariant(), .. states.Select(_ => "state")],
            Kwh.Measured().Select(each => Row(each.Step))
        );
    }
}
