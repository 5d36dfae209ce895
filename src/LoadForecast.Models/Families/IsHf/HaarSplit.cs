using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.IsHf;

/// <summary>
/// The undecimated Haar wavelet transform, which splits load into bands that add up to it. Each value comes from that step and
/// earlier ones alone. The usual transform of a whole series would smear later readings into earlier steps.
/// Kong only cites IS-HF, so this wavelet and the rule that selects inputs are choices made here.
/// </summary>
internal static class HaarSplit
{
    /// <summary>Bands below <paramref name="levels"/> are the details, finest first. Band <paramref name="levels"/> is the smooth rest.</summary>
    public static float Band(LoadView view, int step, int band, int levels) =>
        Smooth(view, step, band) - (band < levels ? Smooth(view, step, band + 1) : 0);

    private static float Smooth(LoadView view, int step, int level)
    {
        float sum = 0;
        for (int back = 0; back < 1 << level; back++)
        {
            sum += view.Filled(step - back);
        }

        return sum / (1 << level);
    }
}
