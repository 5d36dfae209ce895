using LoadForecast.Core.Phasors;

namespace LoadForecast.Grid.Conditioning;

/// <summary>
/// Some recorders write zero for a value that they lost, and a line that has lost its supply reads zero too. Losses are short and
/// scattered. So a run of zeros is believed if it is too long for chance, judged by how many lone zeros are about.
/// </summary>
internal sealed class Zeros(IReadOnlyList<PhasorChannel> channels)
{
    // With half of the values lost at random, one in thirty million starts so long a run.
    private const int Long = 25;
    private const int Short = 3;
    private const int Remembered = 1000;

    private readonly Queue<double[]> _held = [];
    private readonly int[] _runs = new int[channels.Count];
    private readonly bool[] _hasLived = new bool[channels.Count];
    private readonly bool[] _isBelieved = new bool[channels.Count];
    private readonly bool[] _wasZero = new bool[channels.Count];

    // The running total of zeros in runs of one or two, at each of the latest samples.
    private readonly long[] _loneTotals = new long[Remembered + 1];
    private long _seen;

    /// <summary>Copies of the samples, with NaN for all that was lost. Each comes once enough later ones are known.</summary>
    public IEnumerable<double[]> Judge(IEnumerable<double[]> samples)
    {
        foreach (double[] values in samples)
        {
            Hold(values);
            if (_held.Count == Long)
            {
                yield return Release();
            }
        }

        while (_held.Count > 0)
        {
            yield return Release();
        }
    }

    private void Hold(double[] values)
    {
        double[] sample = Array.ConvertAll(values, value => double.IsFinite(value) ? value : double.NaN);
        long lone = LoneTotal(_seen);
        for (int channel = 0; channel < sample.Length; channel++)
        {
            if (channels[channel].IsAngle || double.IsNaN(sample[channel]))
            {
                continue;
            }

            if (sample[channel] != 0)
            {
                lone += _runs[channel] < Short ? _runs[channel] : 0;
                _runs[channel] = 0;
                _hasLived[channel] = true;
            }
            else if (_hasLived[channel])
            {
                _runs[channel]++;
            }
            else
            {
                // A channel that has read nothing else has no level to have fallen from.
                sample[channel] = double.NaN;
            }
        }

        _loneTotals[++_seen % _loneTotals.Length] = lone;
        _held.Enqueue(sample);
    }

    private double[] Release()
    {
        double[] sample = _held.Dequeue();
        for (int channel = 0; channel < sample.Length; channel++)
        {
            if (channels[channel].IsAngle || double.IsNaN(sample[channel]))
            {
                continue;
            }

            bool isZero = sample[channel] == 0;
            _isBelieved[channel] = isZero && (_wasZero[channel] ? _isBelieved[channel] : StartsAnOutage(channel));
            _wasZero[channel] = isZero;
            sample[channel] = isZero && !_isBelieved[channel] ? double.NaN : sample[channel];
        }

        return sample;
    }

    // A blank neither ends a run nor adds to it.
    private bool StartsAnOutage(int channel)
    {
        double[] run = [.. _held.Select(later => later[channel]).TakeWhile(value => value is 0 or double.NaN)];
        int zeros = 1 + run.Count(value => value == 0);
        return zeros >= Short && (run.Length == Long - 1 || Math.Pow(Loss(), zeros) <= Math.Pow(0.5, Long));
    }

    // On the high side: as if one channel lost them all, and as many again in longer runs. The short span sees losses set in.
    private double Loss() => 2 * Math.Max(LoneRate(Remembered), LoneRate(2 * Long));

    private double LoneRate(int span)
    {
        long from = Math.Max(_seen - span, 0);
        return (double)(LoneTotal(_seen) - LoneTotal(from)) / (_seen - from);
    }

    private long LoneTotal(long seen) => _loneTotals[seen % _loneTotals.Length];
}
