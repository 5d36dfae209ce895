namespace LoadForecast.Models.Families.ResNets;

/// <summary>Chen's equations 10 to 12: the day's mean error, and a penalty on forecasts beyond its true range.</summary>
/// <param name="Relative">Whether errors are taken as a share of the actual load, which is MAPE.</param>
internal sealed record RangeLoss(ResNetInputs Inputs, bool Relative, float Penalty)
{
    /// <summary>Below this share of the peak, a percentage error says little and would rule the gradient.</summary>
    public const float NearZero = 0.02f;

    public float Of(ReadOnlySpan<float> outputs, ReadOnlySpan<float> example, Span<float> gradient)
    {
        DayScale scale = Inputs.ScaleOf(example);
        ReadOnlySpan<float> actuals = Inputs.Actuals(example);
        float loss = 0;
        float lowest = float.MaxValue;
        float highest = float.MinValue;
        int trough = -1;
        int peak = -1;
        gradient.Clear();
        for (int slot = 0; slot < actuals.Length; slot++)
        {
            float actual = actuals[slot];
            if (!float.IsNaN(actual))
            {
                float error = scale.Decode(outputs[slot]) - actual;
                float weight = (Relative ? 1 / Math.Max(actual, NearZero) : 1) / actuals.Length;
                loss += weight * Math.Abs(error);
                gradient[slot] = float.CopySign(weight * scale.Unit, error);
                (lowest, highest) = (Math.Min(lowest, actual), Math.Max(highest, actual));
                trough = trough < 0 || outputs[slot] < outputs[trough] ? slot : trough;
                peak = peak < 0 || outputs[slot] > outputs[peak] ? slot : peak;
            }
        }

        if (peak < 0)
        {
            return 0;
        }

        float half = Penalty / 2;
        float over = Math.Max(0, scale.Decode(outputs[peak]) - highest);
        float under = Math.Max(0, lowest - scale.Decode(outputs[trough]));
        gradient[peak] += over > 0 ? half * scale.Unit : 0;
        gradient[trough] -= under > 0 ? half * scale.Unit : 0;
        return loss + (half * (over + under));
    }
}
