using LoadForecast.Core.Modelling;
using LoadForecast.Models.Arima;
using LoadForecast.Models.Auto;
using LoadForecast.Models.Boosting;
using LoadForecast.Models.DeepNets;
using LoadForecast.Models.Elm;
using LoadForecast.Models.Experts;
using LoadForecast.Models.IsHf;
using LoadForecast.Models.Neighbours;
using LoadForecast.Models.Perceptrons;
using LoadForecast.Models.QuantileNets;
using LoadForecast.Models.Recurrent;
using LoadForecast.Models.ResNets;
using LoadForecast.Models.Seasonal;
using LoadForecast.Models.Simple;
using LoadForecast.Models.Svr;
using LoadForecast.Models.Vanilla;

namespace LoadForecast.Models;

public static class Catalogue
{
    // Groups already train side by side, one to a core.
    static Catalogue() => MathNet.Numerics.Control.UseSingleThread();

    /// <summary>Every model of the product, in the order that lists show them.</summary>
    public static ModelCatalogue All { get; } =
        new([
            new AutoFamily(),
            Rule.LastValue,
            Rule.LastWeek,
            Rule.WeekMean,
            EmpiricalFamily.Mean,
            EmpiricalFamily.MapeMin,
            .. RecurrentFamily.Presets,
            PerceptronFamily.OnRecentSteps,
            PerceptronFamily.OnRecentDays,
            new KnnFamily(),
            new ElmFamily(),
            new IsHfFamily(),
            new SvrFamily(),
            new ArimaFamily(),
            new ResNetFamily(),
            DeepNetFamily.Deep,
            DeepNetFamily.Shallow,
            new DshwFamily(),
            new SarimaFamily(),
            new VanillaFamily(),
            new GbmFamily(),
            new QuantileNetFamily(),
            new ExpertFamily(),
        ])
        {
            Templates = Templates.All,
        };
}
