using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Predictions;

/// <summary>Han's dynamic mirror descent for one meter: forecast = model + k, and then k += eta * (actual - forecast).</summary>
public sealed class OnlineCorrection
{
    public double Offset { get; set; }

    /// <summary>The model's own forecasts whose actuals are not known yet, oldest first.</summary>
    public List<PendingForecast> Pending { get; init; } = [];

    public static OnlineCorrection Load(BinaryReader reader) =>
        new() { Offset = reader.ReadDouble(), Pending = [.. reader.ReadArray<PendingForecast>()] };

    public void Save(BinaryWriter writer)
    {
        writer.Write(Offset);
        writer.WriteArray([.. Pending]);
    }

    /// <summary>Learns from the actuals known since the last origin, and returns the offset to add at this one.</summary>
    /// <param name="actual">Read only before the origin's cut-off.</param>
    public double Advance(Series actual, Origin origin, float[] modelForecast, double eta)
    {
        // One update per origin, from the mean error: an update per interval would diverge over a day's span.
        // Errors are taken against the present offset. Without a delay that is the offset they were issued with;
        // with one, the issued offset would go on pushing after k had moved, and k would swing.
        var error = default(RunningMean);
        int known = 0;
        for (; known < Pending.Count && Pending[known].Step < origin.Cutoff; known++)
        {
            error.Add(actual[Pending[known].Step] - (Pending[known].Kwh + Offset));
        }

        Pending.RemoveRange(0, known);
        Pending.AddRange(modelForecast.Select((kwh, i) => new PendingForecast(origin.Start + i, kwh)));
        return Offset += error.Count > 0 ? eta * error.Value : 0;
    }
}

public readonly record struct PendingForecast(int Step, float Kwh);
