using LoadForecast.Forecasting.Contract;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace LoadForecast.Portal.Api;

internal static class ModelApi
{
    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/models", (int? page, ModelCatalogue catalogue) => Page.Of(catalogue.Models.Select(Of), page))
            .WithSummary("List the models with their options");

    private static Model Of(ModelDescriptor model) =>
        new(
            model.Id,
            model.Summary,
            model.Horizons,
            model.ServesAnySpan,
            model.ServesMonths,
            [.. model.Options.Select(option => new Option(option.Name, option.Default, option.Range, option.Help))]
        );

    /// <param name="ServesAnySpan">Whether it also forecasts any number of hours or days.</param>
    /// <param name="ServesMonths">Whether it also forecasts a month or a year.</param>
    internal sealed record Model(
        string Id,
        string Summary,
        IReadOnlyList<Horizon> Horizons,
        bool ServesAnySpan,
        bool ServesMonths,
        Option[] Options
    );

    internal sealed record Option(string Name, string Default, string Range, string Help);
}
