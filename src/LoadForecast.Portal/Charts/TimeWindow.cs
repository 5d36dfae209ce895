using System.Globalization;

namespace LoadForecast.Portal.Charts;

/// <summary>The part of a <see cref="TimeChart"/> that is in view, in the times of <see cref="ChartData"/>. Both ends are included.</summary>
public sealed record TimeWindow(long From, long To)
{
    private const string Pattern = "yyyyMMdd'T'HHmm";

    public long Length => To - From;

    /// <summary>Reads what <see cref="ToString"/> put in a URL. Anything else is no window.</summary>
    public static TimeWindow? Parse(string? text) =>
        text?.Split('-') is [var first, var last] && Time(first) is { } from && Time(last) is { } to && from < to
            ? new TimeWindow(from, to)
            : null;

    public bool Contains(long time) => time >= From && time <= To;

    /// <summary>Moved and, if need be, shortened to lie within the limits. Null if it then covers them all.</summary>
    public TimeWindow? Inside(TimeWindow limits)
    {
        if (Length >= limits.Length)
        {
            return null;
        }

        long from = Math.Clamp(From, limits.From, limits.To - Length);
        return new TimeWindow(from, from + Length);
    }

    public TimeWindow Resized(long length) => new(From + ((Length - length) / 2), From + ((Length + length) / 2));

    public TimeWindow Shifted(long by) => new(From + by, To + by);

    public override string ToString() => $"{Text(From)}-{Text(To)}";

    private static string Text(long time) =>
        DateTimeOffset.FromUnixTimeMilliseconds(time).ToString(Pattern, CultureInfo.InvariantCulture);

    private static long? Time(string text) =>
        DateTimeOffset.TryParseExact(text, Pattern, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToUnixTimeMilliseconds()
            : null;
}
