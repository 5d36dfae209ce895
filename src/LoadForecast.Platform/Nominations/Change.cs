using System.Text.Json.Serialization;

namespace LoadForecast.Platform.Nominations;

/// <summary>What is new between two forecasts.</summary>
[Flags]
internal enum Causes
{
    None = 0,
    Weather = 1,
    Customers = 2,
    Readings = 4,
    Model = 8,
}

/// <summary>Why a day's energy differs from an earlier figure, in kWh. The parts add up to the difference.</summary>
/// <param name="FromKwh">The earlier figure.</param>
/// <param name="Model">Another version, the kind of day, and the quantile or blend.</param>
public sealed record Change(double FromKwh, double Weather, double Customers, double Readings, double Model, double Overrides = 0)
{
    [JsonIgnore]
    public double Kwh => Weather + Customers + Readings + Model + Overrides;

    /// <summary>
    /// What has not changed gets nothing, so a single cause gets all. Among several, the weather gets what the model says that it
    /// added, and the readings what <c>week-mean</c> has moved, until one is left for the rest.
    /// </summary>
    /// <param name="customers">What the meters that came, left or are guessed at add to the difference.</param>
    /// <param name="calendar">The difference in what the model added for the kind of day.</param>
    internal static Change Between(DayForecast earlier, DayForecast later, Causes causes, double customers, double calendar = 0)
    {
        double from = DayForecast.Energy(earlier.Kwh);
        double rest = DayForecast.Energy(later.Kwh) - from - customers - calendar;
        List<(Causes Cause, double? Kwh)> open =
        [
            (Causes.Weather, later.WeatherKwh - earlier.WeatherKwh),
            (Causes.Readings, DayForecast.Energy(later.WeekMean) - DayForecast.Energy(earlier.WeekMean) - customers),
            (Causes.Model, null),
        ];
        open.RemoveAll(each =>
            !causes.HasFlag(each.Cause) || (each.Cause == Causes.Weather && later.Source?.ReadsWeather != true)
        );
        Causes last =
            open is [] ? (causes.HasFlag(Causes.Customers) ? Causes.Customers : Causes.Model)
            : open.FindLast(each => each.Kwh is null) is { Cause: not Causes.None } unknown ? unknown.Cause
            : open[^1].Cause;
        Dictionary<Causes, double> parts = open.Where(each => each.Cause != last)
            .ToDictionary(each => each.Cause, each => each.Kwh ?? 0);
        parts[last] = rest - parts.Values.Sum();
        return new Change(
            from,
            parts.GetValueOrDefault(Causes.Weather),
            customers + parts.GetValueOrDefault(Causes.Customers),
            parts.GetValueOrDefault(Causes.Readings),
            calendar + parts.GetValueOrDefault(Causes.Model)
        );
    }

    /// <summary>The same between two nominations, which add a quantile, a blend and overrides to those forecasts.</summary>
    internal Change Between(NominatedDay earlier, NominatedDay later) =>
        this with
        {
            FromKwh = earlier.TotalKwh,
            Model = Model + later.KwhOfTerms - earlier.KwhOfTerms,
            Overrides = later.KwhOfOverrides - earlier.KwhOfOverrides,
        };
}
