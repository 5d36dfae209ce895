using LoadForecast.Core.Modelling;
using LoadForecast.Models.Arima;
using LoadForecast.Models.Elm;
using LoadForecast.Models.IsHf;
using LoadForecast.Models.Neighbours;
using LoadForecast.Models.Perceptrons;
using LoadForecast.Models.Recurrent;
using LoadForecast.Models.Simple;
using LoadForecast.Models.Svr;

namespace LoadForecast.Models;

public static class Catalogue
{
    // Groups already train side by side, one to a core.
    static Catalogue() => MathNet.Numerics.Control.UseSingleThread();

    /// <summary>Every model of the product, in the order that lists show them.</summary>
    public static ModelCatalogue All { get; } =
        new([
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
        ]);
}
