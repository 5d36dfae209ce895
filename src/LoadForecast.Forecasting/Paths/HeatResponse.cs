using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Response;

namespace LoadForecast.Forecasting.Paths;

/// <summary>
/// What heat and cold add to a load: for the temperature and each of its smoothed values, a line that bends at eight points and
/// changes over the day. It is asked millions of times, so each slot's lines are worked out ahead.
/// </summary>
internal sealed class HeatResponse
{
    public const float Balance = 17;

    private const int Bends = 8;
    private const int Temperatures = 4;
    private const int Rhythms = 8;

    public const int Columns = Temperatures * Rhythms * Bends;

    // The share of the load by which a degree may be expected to bend one line.
    private const float Freedom = 0.008f;

    // Heating sets in below the first four, and cooling above the others.
    private static readonly Vector256<float> Points = Vector256.Create(Balance, 12, 6, -2, Balance, 21, 25, 29),
        Sides = Vector256.Create(-1f, -1, -1, -1, 1, 1, 1, 1);

    private readonly Vector256<float>[] _slopes;

    public HeatResponse(ReadOnlySpan<float> coefficients, int stepsPerDay)
    {
        _slopes = new Vector256<float>[2 * stepsPerDay * Temperatures];
        Span<float> rhythms = stackalloc float[Rhythms];
        for (int hour = 0; hour < 2 * stepsPerDay; hour++)
        {
            RhythmsOf(hour, stepsPerDay, rhythms);
            for (int line = 0; line < Temperatures * Rhythms; line++)
            {
                _slopes[(hour * Temperatures) + (line / Rhythms)] +=
                    rhythms[line % Rhythms] * Vector256.Create(coefficients[(line * Bends)..]);
            }
        }
    }

    /// <summary>A step's slot, counted on into a second day if it is a day off.</summary>
    public static int HourOf(LocalStep local, int stepsPerDay) => local.Slot + (local.IsDayOff ? stepsPerDay : 0);

    public static void Encode(ref RowWriter row, int hour, int stepsPerDay, Vector4 felt)
    {
        Span<float> rhythms = stackalloc float[Rhythms];
        RhythmsOf(hour, stepsPerDay, rhythms);
        for (int temperature = 0; temperature < Temperatures; temperature++)
        {
            foreach (float rhythm in rhythms)
            {
                (rhythm * Past(felt[temperature])).CopyTo(row.Take(Bends));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int hour, Vector4 felt)
    {
        ReadOnlySpan<Vector256<float>> slopes = _slopes.AsSpan(hour * Temperatures, Temperatures);
        return Vector256.Sum(
            (slopes[0] * Past(felt.X)) + (slopes[1] * Past(felt.Y)) + (slopes[2] * Past(felt.Z)) + (slopes[3] * Past(felt.W))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Past(float celsius) =>
        Vector256.MaxNative(Sides * (Vector256.Create(celsius) - Points), Vector256<float>.Zero);

    private static void RhythmsOf(int hour, int stepsPerDay, Span<float> rhythms)
    {
        Span<float> waves = stackalloc float[6];
        ResponseTerms.WavesAt(default(LocalStep) with { Slot = hour % stepsPerDay }, stepsPerDay, waves);
        var row = new RowWriter(rhythms);
        row.Add(Freedom, hour < stepsPerDay ? 0 : 0.3f * Freedom);
        row.AddScaled(0, 0.6f * Freedom, waves[..4]);
        row.AddScaled(0, 0.3f * Freedom, waves[4..]);
    }
}
