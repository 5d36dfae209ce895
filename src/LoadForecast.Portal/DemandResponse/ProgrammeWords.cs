using System.Globalization;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.DemandResponse;

internal static class ProgrammeWords
{
    public const string BeingMeasured = "Being measured";

    public const string Expected =
        "Its mean load in the window, by the latest live forecasts of programme days. Without those, the mean of the latest 30 such days.";
    public const string Firm = "Reached on 9 days of 10, both over all the programme's past days and over the latest 30.";
    public const string CouldShed =
        "The assumed share of the load above the meter's own base, reached on 9 days of 10. It is an estimate from past load, and no response has been measured for it.";
    public const string Potential =
        "What all selectable meters could shed on a usual day, by the live forecasts or else the latest days. A target must hold on nearly all days of the programme, so less can be promised.";
    public const string Measured = "Baseline less actual load, as a mean over the events in which it was called.";
    public const string PlaceboError =
        "How far the method's baselines missed a customer's load on days without events: their root mean squared error over the mean load. In a total, much of that cancels. Lower is better.";
    public const string PlaceboBias =
        "How much too high its baselines were on those days. A positive bias overstates a reduction, so nearer to zero is better.";
    public const string Interval =
        "The reduction, give or take what the method finds on days without events. It should hold the truth 9 times in 10.";
    public const string Unmeasured = "It has no readings, or was not in supply on that day.";
    public const string NotChecked =
        "The market presets have not been checked against the markets' rule books. Check them before settling money on one.";

    public static string InWords(this ProgrammeDays days) =>
        days switch
        {
            ProgrammeDays.Working => "Working days",
            ProgrammeDays.Off => "Weekends and holidays",
            _ => "Every day",
        };

    public static string InWords(this CandidateOrder order) =>
        order switch
        {
            CandidateOrder.ExpectedShed => "Could shed, on average",
            CandidateOrder.Expected => "Expected load",
            CandidateOrder.Firm => "Firm load",
            CandidateOrder.PeakShare => "Share in the peaks",
            CandidateOrder.Consistency => "Consistency",
            CandidateOrder.ForecastError => "Least forecast error",
            CandidateOrder.BaselineError => "Least baseline error",
            _ => "Could shed, firm",
        };

    public static string InWords(this QueueScope scope) =>
        scope switch
        {
            QueueScope.All => "Everyone",
            QueueScope.Unowned => "Without an owner",
            QueueScope.Selected => "In the selection",
            QueueScope.Measured => "Measured in an event",
            _ => scope.ToString(),
        };

    public static string Month(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);

    /// <summary>"Working days, 17:00-20:00, all year".</summary>
    public static string When(this ProgrammeRules rules)
    {
        string months = rules.Months.Count == 12 ? "all year" : "in " + string.Join(", ", rules.Months.Select(Month));
        return $"{rules.Days.InWords()}, {rules.Window}, {months}";
    }

    /// <summary>"10 Jul 2013, 14:00 to 16:00". The end has a date too if the event is a long one.</summary>
    public static string When(DateTime start, DateTime end, string timeZone)
    {
        string last = Texts.LocalTime(end, timeZone);
        string until = (end - start).TotalHours <= EventTime.LongestNight ? last.Split(", ")[^1] : last;
        return $"{Texts.LocalTime(start, timeZone)} to {until}";
    }

    public static string When(this ResponseEvent called, string timeZone) => When(called.Start, called.End, timeZone);

    /// <summary>"1 of 3", for those whom a total covers.</summary>
    public static string Coverage(int measured, int called) => $"{measured:N0} of {called:N0}";

    public static string Range(this Reduction? reduction) =>
        reduction is { MarginKwh: { } margin }
            ? $"{Texts.Amount(reduction.Kwh - margin)} to {Texts.Amount(reduction.Kwh + margin)}"
            : Texts.Amount(null);

    public static string Verdict(this Reduction reduction) =>
        reduction switch
        {
            { MarginKwh: null } => "There are too few earlier days to say how sure this is.",
            { IsClear: false } => "That cannot be told from no response at all.",
            { Kwh: > 0 } => "That is clearly more than the baseline's own error.",
            _ => "Load was clearly above the baseline.",
        };
}
