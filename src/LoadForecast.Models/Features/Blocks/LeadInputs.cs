using LoadForecast.Core.Numerics;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>How stale the lags are, on a scale that tells the first few steps or days apart.</summary>
internal sealed class LeadInputs : IInputBlock
{
    public int Columns => 1;

    public void Encode(in StepTarget target, ref RowWriter row) => row.Add(MathF.Log2(1 + target.Lead));
}
