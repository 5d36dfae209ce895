using LoadForecast.Core.Modelling;

namespace LoadForecast.Models.Steps;

/// <summary>What a fit gives when the history holds no example, as when it is shorter than the delay. Every step falls back.</summary>
internal sealed class NothingLearned : IFittedModel
{
    public IReadOnlyList<string> Notes => ["The history is too short to learn this delay from, so a simple rule stands in."];

    /// <summary>Reads a model that starts by writing true, where this one writes false.</summary>
    public static IFittedModel Or(BinaryReader reader, Func<IFittedModel> load) =>
        reader.ReadBoolean() ? load() : new NothingLearned();

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) =>
        [.. requests.Select(request => Prediction.ForEachStep(request.Origin, _ => float.NaN))];

    public void Save(BinaryWriter writer) => writer.Write(false);
}
