using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.Nominations;

/// <summary>How the pages tell of a nomination.</summary>
internal static class NominationWords
{
    public static string Day(NominationView view, TimeProvider clock) =>
        Period.DaysBetween(Instant.FromDateTimeOffset(clock.GetUtcNow()).InZone(view.Zone).Date, view.Day) switch
        {
            1 => "Tomorrow, ",
            0 => "Today, ",
            _ => "",
        } + Texts.Weekday(view.Day.ToDateOnly());

    public static string TimeLeft(NominationView view, TimeProvider clock) =>
        (view.GateAt - clock.GetUtcNow().UtcDateTime) switch
        {
            { Ticks: <= 0 } => "Closed",
            _ when view.State == NominationState.Locked => "Closed",
            { TotalMinutes: < 1 } => "Under a minute",
            { TotalHours: < 1 } left => $"{left.Minutes} min",
            { TotalHours: < 48 } left => $"{(int)left.TotalHours} h {left.Minutes} min",
            var left => $"{left.Days:N0} days",
        };

    /// <summary>In MWh, unless the market takes kWh.</summary>
    public static string Energy(this MarketTerms market, double kwh) =>
        market.Unit == MarketUnit.Kwh ? $"{Math.Round(kwh, 1) + 0.0:N1} kWh" : $"{Math.Round(kwh / 1000, 3) + 0.0:N3} MWh";

    public static string Change(this MarketTerms market, double kwh) =>
        market.Energy(kwh) is var text && kwh > 0 && text != market.Energy(0) ? $"+{text}" : text;

    public static string Clock(this NominationView view, DateTime utc) => $"{view.Local(utc):d MMM, HH:mm}";

    public static string Span(this NominationView view, DateTime from, DateTime to)
    {
        bool isOneDay = view.Local(from).Date == view.Local(to).Date;
        string until = isOneDay ? $"{view.Local(to):HH:mm}" : view.Clock(to);
        return $"{view.Clock(from)} to {until}";
    }

    private static LocalDateTime Local(this NominationView view, DateTime utc) =>
        Instant.FromDateTimeUtc(utc).InZone(view.Zone).LocalDateTime;
}
