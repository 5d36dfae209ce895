using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Forecasting.Customers;

/// <summary>Whom one forecast's total holds, and how much of it rests on meters without fresh readings.</summary>
/// <param name="SilentKwh">What the silent meters add to the total, each counted by its chance of coming back.</param>
/// <param name="SilentKwhInFull">What they would add if all came back.</param>
/// <param name="OutOfSupply">Meters with readings whose supply does not touch the span.</param>
public sealed record CustomerCount(
    int Joiners,
    double JoinersKwh,
    int Silent,
    double SilentKwh,
    double SilentKwhInFull,
    int OutOfSupply
)
{
    public static CustomerCount Of(Dataset data, AsOf view, ForecastSet set)
    {
        Dictionary<string, Meter> customers = data.Customers.ToDictionary(meter => meter.Id);
        (Meter Meter, double Kwh)[] By(FallbackRule rule) =>
            [
                .. from meter in set.Meters
                let spans = meter.Fallbacks.Where(span => span.Rule == rule)
                where spans.Any()
                select (
                    customers[meter.MeterId],
                    spans.Sum(span => meter.Values.Between(span.First, span.End).Measured().Sum(each => (double)each.Value))
                ),
            ];

        (Meter Meter, double Kwh)[] joiners = By(FallbackRule.Segment);
        (Meter Meter, double Kwh)[] silent = By(FallbackRule.ByChance);
        return new CustomerCount(
            joiners.Length,
            joiners.Sum(each => each.Kwh),
            silent.Length,
            silent.Sum(each => each.Kwh),
            silent.Sum(each => each.Kwh / view.Attendance.ChanceOf(each.Meter)),
            data.Meters.Count(meter => !IsInSupply(meter, data, view.Origin))
        );
    }

    public static bool HasSome(Dataset data, Origin span) => data.Customers.Any(meter => IsInSupply(meter, data, span));

    /// <summary>A book without a customer is far more likely to have stale dates than to be empty.</summary>
    public static InputException NoneOn(LocalDate day) =>
        new(
            $"No meter is in supply on {day:uuuu-MM-dd}, so there is nothing to forecast. Correct supply_from and supply_to, or choose another day."
        );

    public CustomerCount Plus(CustomerCount other) =>
        new(
            Joiners + other.Joiners,
            JoinersKwh + other.JoinersKwh,
            Silent + other.Silent,
            SilentKwh + other.SilentKwh,
            SilentKwhInFull + other.SilentKwhInFull,
            OutOfSupply + other.OutOfSupply
        );

    public IEnumerable<string> InWords()
    {
        if (Joiners > 0)
        {
            yield return $"The total holds {JoinersKwh:#,0.#} kWh for {Wording.Count(Joiners, "customer")} in supply but not read yet, from annual use and the segment's shape.";
        }

        if (Silent > 0)
        {
            yield return $"The total holds {SilentKwh:#,0.#} kWh of a possible {SilentKwhInFull:#,0.#} for {Wording.Count(Silent, "silent meter")}, by the chance of coming back. Supply dates would settle it.";
        }

        if (OutOfSupply > 0)
        {
            yield return $"The total leaves out {Wording.Count(OutOfSupply, "meter")} not in supply.";
        }
    }

    private static bool IsInSupply(Meter meter, Dataset data, Origin span) =>
        meter.Supply.Touches(data.Calendar[span.Start].Date, data.Calendar[span.End - 1].Date);
}
