namespace LoadForecast.Core;

/// <param name="Validation">Null when the model trained without a validation period.</param>
public readonly record struct EpochLoss(float Training, float? Validation);

/// <summary>A network's losses as it trained, thinned to what a chart can show.</summary>
/// <param name="Epochs">The number of each loss's epoch, from 1.</param>
public sealed record LearningCurve(int[] Epochs, EpochLoss[] Losses)
{
    private const int MostPoints = 200;

    private static readonly StoredFormat Format = new("learning curve", "LFLC", 1);

    /// <summary>The name of the group that the network is for.</summary>
    public string Group { get; init; } = "";

    public static LearningCurve Of(IReadOnlyList<EpochLoss> losses)
    {
        int count = Math.Min(losses.Count, MostPoints);
        int[] epochs = [.. Enumerable.Range(0, count).Select(i => 1 + (i * (losses.Count - 1) / Math.Max(count - 1, 1)))];
        return new LearningCurve(epochs, [.. epochs.Select(epoch => losses[epoch - 1])]);
    }

    public static LearningCurve Load(byte[] bytes) => Format.ReadJson<LearningCurve>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
