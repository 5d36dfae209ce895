namespace LoadForecast.Portal.Runs;

internal static class Estimates
{
    /// <summary>No more exactly than an estimate deserves.</summary>
    public static string Roughly(TimeSpan time) =>
        time.TotalMinutes switch
        {
            < 0.25 => "a few seconds",
            < 1 => "under a minute",
            < 15 => $"about {time.TotalMinutes:0} min",
            < 100 => $"about {5 * Math.Round(time.TotalMinutes / 5):0} min",
            < 48 * 60 => $"about {time.TotalHours:0} hours",
            _ => $"about {time.TotalDays:N0} days",
        };
}
