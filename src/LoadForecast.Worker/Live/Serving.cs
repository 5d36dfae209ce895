using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Worker.Live;

/// <summary>The model that makes a forecast: the champion, or if its artifact is refused, the latest former one whose artifact is not.</summary>
/// <param name="Fault">Why it is not the champion, if it is not.</param>
internal sealed record Serving(ModelVersion Version, Forecaster Forecaster, string? Fault)
{
    public Recipe Recipe { get; } = Version.ReadRecipe();

    public static async Task<Serving> LoadAsync(
        PlatformDb db,
        Guid versionId,
        ModelCatalogue catalogue,
        CancellationToken cancellation
    )
    {
        ModelVersion version = await db.GetAsync<ModelVersion>(versionId, cancellation);
        return new Serving(version, Forecaster.Load(await db.ReadArtifactAsync(version, cancellation), catalogue), Fault: null);
    }

    public static async Task<Serving> OfAsync(
        PlatformDb db,
        Deployment deployment,
        ModelCatalogue catalogue,
        CancellationToken cancellation
    )
    {
        InputException? refusal = null;
        Guid champion = deployment.ChampionId
            ?? throw new InputException("There is no champion to forecast with. Promote a model.");
        foreach (Guid id in deployment.FormerChampionIds.Prepend(champion))
        {
            try
            {
                Serving model = await LoadAsync(db, id, catalogue, cancellation);
                return refusal is null
                    ? model
                    : model with
                    {
                        Fault = $"The champion cannot be used, so {model.Version.Name} stands in. {refusal.Message}",
                    };
            }
            catch (InputException fault)
            {
                refusal ??= fault;
            }
        }

        throw refusal!;
    }
}
