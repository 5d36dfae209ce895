using LoadForecast.Core;

namespace LoadForecast.Models.Numerics;

/// <summary>The span of each input in training. Beyond it a fitted curve can do anything, so later inputs are held within it.</summary>
internal sealed class InputRange(float[] lowest, float[] highest)
{
    public static InputRange Of(float[][] rows) =>
        new([.. rows[0].Select((_, i) => rows.Min(row => row[i]))], [.. rows[0].Select((_, i) => rows.Max(row => row[i]))]);

    public static InputRange Load(BinaryReader reader) => new(reader.ReadArray<float>(), reader.ReadArray<float>());

    public float[] Clamp(float[] row) => [.. row.Select((value, i) => Math.Clamp(value, lowest[i], highest[i]))];

    public void Save(BinaryWriter writer)
    {
        writer.WriteArray(lowest);
        writer.WriteArray(highest);
    }
}
