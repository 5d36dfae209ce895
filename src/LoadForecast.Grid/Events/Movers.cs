using LoadForecast.Core.Phasors;
using LoadForecast.Grid.Conditioning;
using MathNet.Numerics.Statistics;

namespace LoadForecast.Grid.Events;

internal static class Movers
{
    private const int Most = 10;

    // In noise deviations.
    private const double SurelyMoved = 10;

    /// <summary>Of the channels that clearly moved, those that did so most in per unit or radians, beyond what all do anyway.</summary>
    public static ChannelMove[] Of(double[] changes, QuietModel quiet, History history)
    {
        changes = Array.ConvertAll(changes, change => double.IsNaN(change) ? 0 : change);

        // If the reference angle moves, all the others seem to. So an angle's move is counted from that of most angles.
        int[] angles = [.. Enumerable.Range(0, changes.Length).Where(channel => history.Channels[channel].IsAngle)];
        double OfMostAngles(double[] values) => angles.Length > 2 ? angles.Select(channel => values[channel]).Median() : 0;
        double[] Own(double[] values)
        {
            double common = OfMostAngles(values);
            return [.. values.Select((value, channel) => history.Channels[channel].IsAngle ? value - common : value)];
        }

        double[] moved = Own(changes);
        double[] unusual = Own(quiet.Tests[^1].Whitening.Unusual(changes));

        // The reference's own noise shows only in the others.
        double[] noise =
        [
            .. quiet.Noise.Select(
                (own, channel) =>
                    angles.Length > 2 && history.Channels[channel].IsAngle && changes[channel] == 0
                        ? OfMostAngles(quiet.Noise)
                        : own
            ),
        ];
        double clear = Math.Min(unusual.Zip(noise, (change, deviation) => Math.Abs(change) / deviation).Max() / 2, SurelyMoved);
        return
        [
            .. Enumerable
                .Range(0, changes.Length)
                .Where(channel => Math.Abs(unusual[channel]) / noise[channel] >= clear)
                .OrderByDescending(channel => Math.Abs(unusual[channel]))
                .Take(Most)
                .Select(channel => new ChannelMove(
                    channel,
                    moved[channel] * history.Unit(channel),
                    Math.Abs(moved[channel]) / noise[channel]
                )),
        ];
    }
}
