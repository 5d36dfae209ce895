using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Portal.Shell;

/// <summary>How the pages write dates, numbers and the like.</summary>
internal static class Texts
{
    private const string NoValue = "–";

    public static string Day(DateOnly day) => day.ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Weekday(DateOnly day) => day.ToString("ddd d MMM yyyy", CultureInfo.InvariantCulture);

    public static string Days(DateOnly first, DateOnly last) => first == last ? Day(first) : $"{Day(first)} to {Day(last)}";

    public static string LocalTime(DateTime utc, string timeZone) =>
        Clock(Instant.FromDateTimeUtc(utc).InZone(TimeZones.Named(timeZone)).LocalDateTime);

    public static DateOnly LocalDay(DateTime utc, string timeZone) =>
        Instant.FromDateTimeUtc(utc).InZone(TimeZones.Named(timeZone)).Date.ToDateOnly();

    public static string Clock(LocalDateTime time) => time.ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    /// <summary>To about three significant digits.</summary>
    public static string Amount(double? value) =>
        Math.Abs(value ?? double.NaN) switch
        {
            double.NaN => NoValue,
            >= 100 => $"{value:N0}",
            >= 10 => $"{value:N1}",
            < 0.005 => "0.00",
            _ => $"{value:N2}",
        };

    /// <summary>With the digits that a bill has.</summary>
    public static string Total(double? kwh) => kwh is null ? NoValue : $"{kwh:N2}";

    public static string Money(double? amount) => amount is { } known ? $"{Math.Round(known, 2) + 0.0:N2}" : NoValue;

    public static string Change(double? kwh) => kwh > 0 ? $"+{Total(kwh)}" : Total(kwh);

    public static string Percent(double? share, int decimals) =>
        share is null ? NoValue : $"{(100 * share.Value).ToString($"F{decimals}", CultureInfo.InvariantCulture)}%";

    /// <summary>For a score that is in percent already.</summary>
    public static string Score(double? percent) => percent is { } known ? $"{Math.Round(known, 1) + 0.0:0.0}%" : NoValue;

    /// <summary>Only what is whole reads as 100%.</summary>
    public static string Completeness(double share) => share >= 1 ? "100%" : Percent(Math.Min(share, 0.999), 1);

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 1 => "under 1 s",
            < 120 => $"{time.TotalSeconds:0} s",
            _ => $"{time.TotalMinutes:0} min",
        };

    /// <summary>For the jobs that are no part of a run.</summary>
    public static string Doing(this JobKind kind) =>
        kind switch
        {
            JobKind.Summarise => "Summarising the meters",
            JobKind.StudyGrouping => "Finding groups",
            JobKind.Group or JobKind.Fit or JobKind.Join => "Refitting a model",
            JobKind.Forecast => "Making a forecast",
            JobKind.Review => "Scoring the forecasts",
            JobKind.Trial => "Judging a challenger",
            JobKind.Compact => "Compacting the readings",
            JobKind.Prune => "Removing what is no longer kept",
            JobKind.MakeOutlook => "Making an outlook",
            JobKind.ScoreOutlooks => "Scoring the outlooks",
            JobKind.RankCandidates => "Ranking the meters",
            JobKind.SelectCustomers => "Selecting customers",
            JobKind.MeasureEvent => "Measuring an event",
            JobKind.ClearFiles => "Erasing a meter from the uploads",
            JobKind.Collect => "Collecting",
            JobKind.Deliver => "Delivering",
            JobKind.FindGridEvents => "Looking for events",
            _ => "Reading an upload",
        };

    public static string InWords(this Horizon horizon) =>
        horizon == Horizon.Day ? "Day ahead"
        : horizon == Horizon.Next ? "Next interval"
        : horizon.IsLong ? $"{horizon.Unit} ahead"
        : $"{Wording.Count(horizon.Count, horizon.IsInDays ? "day" : "hour")} ahead";

    public static string InWords(this UploadKind kind) =>
        kind switch
        {
            UploadKind.WeatherForecast => "Weather forecast",
            UploadKind.ExternalForecast => "A rival's forecast",
            _ => $"{kind}",
        };
}
