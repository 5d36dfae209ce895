using LoadForecast.Core.Phasors;

namespace LoadForecast.Grid.Conditioning;

/// <summary>
/// Some recorders write zero for a value that they lost, and a line that has lost its supply reads zero too. Losses are short and
/// scattered. So a run of zeros is believed if it is long, or if it lasts a few samples where no lone zeros are about.
/// </summary>
internal sealed class Zeros(IReadOnlyList<PhasorChannel> channels)
{
    // With half of the values lost at random, one in thirty million starts so long a run.
    private const int Long = 25;
    private const int Short = 3,
        Remembered = 1000;

    private readonly Queue<double[]> _held = [];
    private readonly int[] _runs = new int[channels.Count];
    private readonly bool[] _hasLived = new bool[channels.Count];
    private readonly bool[] _isBelieved = new bool[channels.Count];
    private readonly bool[] _wasZero = new bool[channels.Count];
    private int _sinceLoneZero = Remembered;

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
        _sinceLoneZero = Math.Min(_sinceLoneZero + 1, Remembered);
        for (int channel = 0; channel < sample.Length; channel++)
        {
            if (channels[channel].IsAngle || double.IsNaN(sample[channel]))
            {
                continue;
            }

            if (sample[channel] != 0)
            {
                _sinceLoneZero = _runs[channel] is > 0 and < Short ? 0 : _sinceLoneZero;
                (_runs[channel], _hasLived[channel]) = (0, true);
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
        return 1 + run.Count(value => value == 0) >= Short && (run.Length == Long - 1 || _sinceLoneZero == Remembered);
    }
}
