using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Forecasting.Books;

/// <summary>The customers who share a value of an attribute.</summary>
/// <param name="Shape">
/// The load of those who were read, by the sum of their sizes. It is about 1 over the last year, and does not move as customers come and go.
/// </param>
/// <param name="Metered">The sum of their readings in supply.</param>
internal sealed record BookSegment(string Name, Series Shape, Series Metered, IReadOnlyList<Customer> Customers)
{
    /// <summary>Its shape as a meter's load, with the mean of its customers' weather by their sizes.</summary>
    public Meter AsMeter(LocalCalendar calendar) =>
        new(Name, Shape)
        {
            Weather = MeanWeather.Of(
                Customers.Select(customer => (customer.Meter.Weather!, (float)customer.Size)),
                calendar.StepsPerDay
            ),
            Attributes = Coordinates.Amid(Customers.Select(customer => Coordinates.In(customer.Meter.Attributes)))
                is var (latitude, longitude)
                ? new Dictionary<string, string> { ["latitude"] = $"{latitude}", ["longitude"] = $"{longitude}" }
                : [],
        };
}
