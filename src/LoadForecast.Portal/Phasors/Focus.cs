using LoadForecast.Core.Phasors;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Phasors;

/// <summary>The part of a recording that its page shows.</summary>
/// <param name="Event">The one that the charts are zoomed to, if any.</param>
public sealed record Focus(GridEvent? Event, int From, int To, int Channel, RingMoment Ring)
{
    /// <summary>From the page's address. What that leaves open is taken from the chosen event, or else from the most severe.</summary>
    /// <param name="number">The event's, from 1.</param>
    public static Focus Of(RecordingReport report, string? number, string? channel, string? at)
    {
        GridEvent? chosen = report.Events.ElementAtOrDefault(UrlState.Number(number, 0) - 1);
        GridEvent? lead = chosen ?? report.Events.MaxBy(found => found.Severity);
        RingMoment? deepest = report
            .Rings.Where(ring => lead?.IsInWindow(ring.Sample, report.Window) == true)
            .MinBy(ring => ring.Radius);
        long moment = UrlState.Number(at, deepest?.Sample ?? lead?.End ?? 0);
        int last = report.Timing.Samples - 1;
        return new Focus(
            chosen,
            chosen is null ? 0 : Math.Max(chosen.Start - (report.Window / 2), 0),
            chosen is null ? last : Math.Min(chosen.End + (3 * report.Window / 2), last),
            Math.Clamp(UrlState.Number(channel, lead?.Moves[0].Channel ?? 0), 0, report.Channels.Count - 1),
            report.Rings.MinBy(ring => Math.Abs(ring.Sample - moment))!
        );
    }

    public bool Shows(double sample) => sample >= From && sample <= To;
}
