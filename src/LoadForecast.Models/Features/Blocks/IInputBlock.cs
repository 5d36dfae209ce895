using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Features.Blocks;

/// <summary>One step to forecast, with all that its inputs are made from.</summary>
/// <param name="Level">The recent size of the meter's load, which load inputs are a multiple of.</param>
/// <param name="Size">The meter's size against the others in training.</param>
/// <param name="Lead">How many days, or for shorter horizons steps, its lead is longer than the shortest.</param>
internal readonly record struct StepTarget(ForecastRequest Request, int Step, FilledLoad Load, float Level, float Size, int Lead)
{
    public SameTimeLags Lags { get; } = new(Request.Meter.Calendar, Step, Request.Origin.Cutoff);
}

/// <summary>A named run of inputs. Artifacts list their blocks by name, so a block never changes: a new input is a new block.</summary>
internal interface IInputBlock
{
    int Columns { get; }

    /// <summary>Whether it reads no weather, and of the day only whether it is a day off. Most variants of a request then share its inputs.</summary>
    bool IsOfLoad => false;

    void Encode(in StepTarget target, ref RowWriter row);
}
