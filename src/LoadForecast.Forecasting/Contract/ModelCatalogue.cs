using LoadForecast.Core;

namespace LoadForecast.Forecasting.Contract;

public sealed class ModelCatalogue(IReadOnlyList<IModelFamily> families)
{
    /// <summary>The model that skill is measured against.</summary>
    public const string Baseline = "week-mean";

    /// <summary>The model for a user who names none.</summary>
    public const string Default = "auto";

    public IReadOnlyList<ModelDescriptor> Models { get; } = [.. families.Select(family => family.Descriptor)];

    /// <summary>The recommended one comes first.</summary>
    public IReadOnlyList<RunTemplate> Templates { get; init; } = [];

    public ModelDescriptor Describe(string id) => Family(id).Descriptor;

    public Entry Entry(string id, Horizon horizon, IReadOnlyDictionary<string, string>? settings = null)
    {
        IModelFamily family = Family(id);
        if (!family.Descriptor.Serves(horizon))
        {
            IEnumerable<string> others = Models.Where(model => model.Serves(horizon)).Select(model => model.Id);
            throw new InputException($"{id} does not forecast the {horizon} horizon. These do: {string.Join(", ", others)}.");
        }

        var entry = new Entry(family, family.Descriptor.Resolve(settings ?? new Dictionary<string, string>()));
        return
            entry.UsesPaths(horizon)
            && new[] { CommonOptions.Online, CommonOptions.StressTest }.FirstOrDefault(entry.Options.IsOn) is { } option
            ? throw new InputException(
                $"{id} forecasts a {horizon} over paths, which have no option {option.Name}. Leave it out."
            )
            : entry;
    }

    private IModelFamily Family(string id) =>
        families.FirstOrDefault(family => family.Descriptor.Id == id)
        ?? throw new InputException(
            $"Unknown model {InputException.Quote(id)}. Choose from {string.Join(", ", Models.Select(model => model.Id))}."
        );
}
