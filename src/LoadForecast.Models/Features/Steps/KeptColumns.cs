using LoadForecast.Core.Numerics;
using LoadForecast.Models.Features.Blocks;

namespace LoadForecast.Models.Features.Steps;

/// <summary>What a block of the load gave for one request's steps, as working days and as days off. They are the dearest inputs.</summary>
internal sealed class KeptColumns(IInputBlock block, int steps) : IInputBlock
{
    private readonly float[]?[] _rows = new float[2 * steps][];

    public int Columns { get; } = block.Columns;

    public void Encode(in StepTarget target, ref RowWriter row)
    {
        int at = (2 * (target.Step - target.Request.Origin.Start)) + (target.Request.DayAt(target.Step).IsDayOff ? 1 : 0);
        if (_rows[at] is not { } kept)
        {
            var own = new RowWriter(_rows[at] = kept = new float[Columns]);
            block.Encode(target, ref own);
        }

        row.Add(kept);
    }
}
