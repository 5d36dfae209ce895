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
            ModelVersion version = await db.GetAsync<ModelVersion>(id, cancellation);
            try
            {
                return new Serving(
                    version,
                    Forecaster.Load(await db.ReadArtifactAsync(version, cancellation), catalogue),
                    refusal is null ? null : $"The champion cannot be used, so {version.Name} stands in. {refusal.Message}"
                );
            }
            catch (InputException fault)
            {
                refusal ??= fault;
            }
        }

        throw refusal!;
    }
}
