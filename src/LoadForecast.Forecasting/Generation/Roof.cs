namespace LoadForecast.Forecasting.Generation;

/// <summary>The solar panels behind a meter, as its net load shows them.</summary>
/// <param name="Kw">Their rated power.</param>
/// <param name="Sky">What was known of the sky when they were sized.</param>
/// <param name="Clearness">The share of that sky's light that has lately reached them.</param>
public sealed record Roof(float Kw, Facing Facing, Sky Sky, float Clearness = 1)
{
    public float KwIn(Sunlight light) => Kw * light.Yield(Facing) * (light.Sky == Sky ? Clearness : 1);
}
