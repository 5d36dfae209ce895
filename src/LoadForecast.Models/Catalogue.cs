using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Families.Arima;
using LoadForecast.Models.Families.Auto;
using LoadForecast.Models.Families.Boosting;
using LoadForecast.Models.Families.DeepNets;
using LoadForecast.Models.Families.Elm;
using LoadForecast.Models.Families.Experts;
using LoadForecast.Models.Families.IsHf;
using LoadForecast.Models.Families.Neighbours;
using LoadForecast.Models.Families.Perceptrons;
using LoadForecast.Models.Families.QuantileNets;
using LoadForecast.Models.Families.Recurrent;
using LoadForecast.Models.Families.ResNets;
using LoadForecast.Models.Families.Response;
using LoadForecast.Models.Families.Seasonal;
using LoadForecast.Models.Families.Simple;
using LoadForecast.Models.Families.Svr;
using LoadForecast.Models.Families.Vanilla;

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
            new ResponseFamily(),
        ])
        {
            Templates = Templates.All,
        };
}
