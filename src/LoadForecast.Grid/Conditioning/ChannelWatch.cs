namespace LoadForecast.Grid.Conditioning;

/// <summary>Follows one channel's steps from value to value, to learn its resolution and to spot bad data.</summary>
internal sealed class ChannelWatch
{
    // Without an upper bound, the first step of a channel that was constant would pass for its resolution.
    private const double Coarsest = 0.01,
        Finest = 1e-9;
    private const int Learning = 20;
    private const int Memory = 100;

    // In mean steps, which for white noise are 1.13 deviations.
    private const double SpikeSize = 5;

    private double _before = double.NaN;
    private double _latest = double.NaN;
    private double _meanStep;
    private int _latestSample;
    private int _steps;
    private bool _hasLeapt;

    /// <summary>The smallest step so far, in per unit.</summary>
    public double Resolution { get; private set; } = Coarsest;

    /// <summary>Whether the latest value has leapt away, so that only the next can tell a spike from an event.</summary>
    public bool IsSuspect { get; private set; }

    /// <summary>Returns the sample of the previous value, if this one shows that it stood alone, far from both its neighbours.</summary>
    public int? Next(int sample, double value)
    {
        double into = Math.Abs(_latest - _before);
        double outOf = Math.Abs(value - _latest);
        double far = SpikeSize * Math.Max(_meanStep, Resolution);
        int? spike = _steps >= Learning && Math.Min(into, outOf) > far + Math.Abs(value - _before) ? _latestSample : null;
        if (spike is null && !double.IsNaN(into))
        {
            _steps = Math.Min(_steps + 1, Memory);
            _meanStep += ((_steps > Learning ? Math.Min(into, far) : into) - _meanStep) / _steps;
        }

        // A fault takes several leaps in a row, and only the first is in doubt.
        bool leaps = _steps >= Learning && outOf > far;
        IsSuspect = leaps && !_hasLeapt;
        _hasLeapt = leaps;
        Resolution = outOf > Finest ? Math.Min(Resolution, outOf) : Resolution;
        _before = spike is null ? _latest : _before;
        _latest = value;
        _latestSample = sample;
        return spike;
    }
}
