using LoadForecast.Core.Phasors;
using MathNet.Numerics.Statistics;

namespace LoadForecast.Grid.Conditioning;

/// <summary>Unwraps the angles and takes them against the first, since off the nominal frequency they all turn together.</summary>
internal sealed class RelativeAngles(IReadOnlyList<PhasorChannel> channels)
{
    private readonly int[] _angles = [.. Enumerable.Range(0, channels.Count).Where(channel => channels[channel].IsAngle)];

    // Each angle's latest lead over the reference, in turns.
    private readonly double[] _leads = [.. channels.Select(_ => double.NaN)];
    private int _reference = -1;

    /// <summary>Changes the sample in place. Angles keep their unit.</summary>
    public void Apply(double[] sample)
    {
        if (_reference < 0)
        {
            _reference = _angles.FirstOrDefault(channel => !double.IsNaN(sample[channel]), -1);
        }

        double reference = _reference < 0 ? double.NaN : Reference(sample);
        foreach (int channel in _angles)
        {
            double lead = (sample[channel] / Turn(channel)) - reference;
            if (!double.IsNaN(lead))
            {
                lead -= Math.Round(double.IsNaN(_leads[channel]) ? lead : lead - _leads[channel]);
                _leads[channel] = lead;
            }

            sample[channel] = lead * Turn(channel);
        }
    }

    private double Turn(int channel) => channels[channel].Quantity == Quantity.Degrees ? 360 : Math.Tau;

    // Where the reference is missing, the others say where it must be. Otherwise its gaps would be everyone's.
    private double Reference(double[] sample)
    {
        if (!double.IsNaN(sample[_reference]))
        {
            return sample[_reference] / Turn(_reference);
        }

        double[] implied =
        [
            .. _angles.Select(channel => (sample[channel] / Turn(channel)) - _leads[channel]).Where(double.IsFinite),
        ];
        return implied.Select(turns => turns - Math.Round(turns - implied[0])).Median();
    }
}
