namespace LoadForecast.Core.Phasors;

/// <summary>A channel in its own unit, at the samples of <see cref="RecordingReport.Kept"/>. An angle is against the reference.</summary>
/// <param name="Measured">NaN where it is missing.</param>
public sealed record ChannelTrace(float[] Measured, float[] Conditioned)
{
    private static readonly StoredFormat Format = new("channel of a recording", "LFRC", 1);

    public static ChannelTrace Load(byte[] bytes) =>
        Format.Read(bytes, reader => new ChannelTrace(reader.ReadArray<float>(), reader.ReadArray<float>()));

    public byte[] Save() =>
        Format.Write(writer =>
        {
            writer.WriteArray(Measured);
            writer.WriteArray(Conditioned);
        });
}
