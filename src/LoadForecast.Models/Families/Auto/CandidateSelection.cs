using System.Globalization;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models.Families.Boosting;
using LoadForecast.Models.Families.Response;
using LoadForecast.Models.Features;
using LoadForecast.Models.Features.Steps;
using LoadForecast.Models.Neural;
using static LoadForecast.Models.Pace;

namespace LoadForecast.Models.Families.Auto;

/// <summary>A model that <c>auto</c> will try.</summary>
/// <param name="Seconds">What one fit is expected to take on one core.</param>
internal sealed record Candidate(string Model, IReadOnlyDictionary<string, string> Settings, double Seconds)
{
    /// <summary>What notes call it.</summary>
    public string Name => ModelWords.Model(Model);

    /// <param name="options">Those of <c>auto</c>, whose engine its members take.</param>
    public Entry Entry(ModelOptions options, ForecastSpec spec)
    {
        Dictionary<string, string> settings = new(Settings);
        if (Catalogue.All.Describe(Model).Option(NetworkOptions.Engine.Name) is { } engine)
        {
            settings[engine.Name] = options.Values[engine.Name];
        }

        return Catalogue.All.Entry(Model, spec.Horizon, settings);
    }
}

/// <summary>
/// Chooses the models to try, and how hard to train them. It goes by the data's size and by costs that were measured once,
/// never by the clock, so the same data and seed give the same candidates on any machine where LightGBM loads.
/// </summary>
internal sealed class CandidateSelection(FitRequest request)
{
    // Each candidate is fitted twice, which takes the two cores. The rest is kept for forecasting, and for slower machines.
    private const double ShareForFits = 0.6;

    private const double LeastEffort = 1.0 / 32;
    private const int MostSeriesForResNet = 4;

    private const int StepBatch = 256;

    private readonly long _readings = request.Meters.Sum(meter => (long)meter.Load.CountMeasured());
    private readonly bool _suitsResponses = LoadCharacter.SuitsResponses(request);

    public bool IsSmooth { get; } = LoadCharacter.IsSmooth(request);

    /// <summary>What the budget allows a fit, or what the fullest set takes if that is less.</summary>
    public static double ExpectedSeconds(double minutes, FitSize size) =>
        Math.Min(
            minutes * 60 * ShareForFits * size.Share,
            Math.Min(10 + (3e-4 * size.Readings), 130 + (PerRegressedReading * size.Readings))
        );

    /// <summary>The fullest set that fits, or the slightest if none does.</summary>
    public Candidate[] Within(double minutes)
    {
        double seconds = Seconds(minutes);
        double effort = 1;
        while (effort > LeastEffort && At(effort, seconds).Sum(candidate => candidate.Seconds) > seconds)
        {
            effort *= 0.9;
        }

        return [.. At(effort, seconds)];
    }

    /// <summary>Where the machine or the budget does not allow what suits the data.</summary>
    public IEnumerable<string> Notes(double minutes)
    {
        if (LightGbm.LoadFault is { } fault)
        {
            yield return $"Boosted trees were not tried. {fault}";
        }

        if (request.Spec.Horizon != Horizon.Next && !request.IsSample && !AffordsExpert(Seconds(minutes)))
        {
            yield return "There was no time to try the regression with networks. Allow more minutes for training to include it.";
        }

        if (_suitsResponses && !AffordsResponses(Seconds(minutes)))
        {
            yield return "There was no time to try the weather response, which carries into extreme weather. Allow more minutes for training to include it.";
        }

        if (Within(minutes).Sum(candidate => candidate.Seconds) > Seconds(minutes))
        {
            yield return "Even the lightest training needs more minutes than it was allowed.";
        }
    }

    private static Candidate Of(string model, double seconds, params (string Name, IConvertible Value)[] settings) =>
        new(
            model,
            settings.ToDictionary(setting => setting.Name, setting => setting.Value.ToString(CultureInfo.InvariantCulture)),
            seconds
        );

    private double Seconds(double minutes) => minutes * 60 * ShareForFits * request.Share;

    // The expert's regressions cost the same at any effort. They are each meter's own, so a sample cannot stand for the rest.
    private bool AffordsExpert(double seconds) => !request.IsSample && PerRegressedReading * _readings < seconds / 2;

    // So do the responses, which gbm fits too and then walks along all its readings.
    private bool AffordsResponses(double seconds) => _suitsResponses && 3 * PerRespondingReading * _readings < seconds / 2;

    // The effort scales each of a model's sizes: its examples, its networks and the length of their training.
    private IEnumerable<Candidate> At(double effort, double seconds)
    {
        yield return Of(ModelCatalogue.Baseline, 0);
        if (LightGbm.LoadFault is null)
        {
            yield return Trees(effort, AffordsResponses(seconds));
        }

        yield return QuantileNet(effort);
        if (AffordsResponses(seconds))
        {
            yield return Of(ResponseFamily.Id, PerRespondingReading * _readings);
        }

        if (request.Spec.Horizon != Horizon.Next && AffordsExpert(seconds))
        {
            yield return Expert(effort);

            // It would reach a longer lead on its own forecasts, where the others learn it.
            if (
                IsSmooth
                && request.Meters.Count <= MostSeriesForResNet
                && request.Spec is { EffectiveDelayHours: 0 } spec
                && spec.Horizon == Horizon.Day
            )
            {
                yield return ResNet(effort);
            }
        }
    }

    private double Samples(double most) =>
        Math.Ceiling(Math.Max(100, Math.Min(_readings * TrainingLeads.PerReading(request.Spec.Horizon), most)));

    private Candidate Trees(double effort, bool hasResponses)
    {
        double samples = Samples(effort * 700_000);
        double trees = Math.Ceiling(effort * 400);

        // Fewer trees take longer strides, so that they get as far.
        return Of(
            "gbm",
            (samples * (PerExample + (PerExampleAndTree * trees))) + (hasResponses ? 2 * PerRespondingReading * _readings : 0),
            ("samples", samples),
            ("trees", trees),
            ("learning_rate", Math.Min(20 / trees, 0.3)),
            ("responses", hasResponses)
        );
    }

    private Candidate QuantileNet(double effort)
    {
        double samples = Samples(effort * 2_000_000);
        double steps = effort * Math.Min(request.Spec.Horizon == Horizon.Next ? 60_000 : 25_000, 25.0 * _readings / StepBatch);
        double runs = Math.Ceiling(effort * Math.Clamp((IsSmooth ? 120_000 : 50_000) * effort / steps, 2, 4));
        return Of(
            "quantile-net",
            (PerExample * samples) + (PerQuantileNetStep * runs * steps),
            ("samples", samples),
            ("runs", runs),
            ("steps", Math.Ceiling(Math.Max(steps, 500 * effort)))
        );
    }

    private Candidate Expert(double effort)
    {
        double samples = Samples(effort * 1_500_000);
        double steps = Math.Ceiling(effort * 20_000);
        double runs = Math.Ceiling(effort * 3);
        double dayRuns = Math.Ceiling(effort * 6);
        double taken =
            (runs * Math.Min(steps, 12 * samples / StepBatch))
            + (IsSmooth ? dayRuns * Math.Min(steps, 3.0 * _readings / request.Calendar.StepsPerDay) : 0);
        return Of(
            "expert",
            (PerRegressedReading * _readings) + (2 * PerExample * samples) + (PerExpertStep * taken),
            ("samples", samples),
            ("steps", steps),
            ("runs", runs),
            ("day_runs", dayRuns)
        );
    }

    private Candidate ResNet(double effort)
    {
        double runs = Math.Ceiling(effort * 5);
        double epochs = Math.Ceiling(effort * 200);
        double readingsPerEpoch = Math.Min(_readings, 3000 * request.Calendar.StepsPerDay);
        return Of(
            "resnet-plus",
            PerResNetReading * runs * epochs * readingsPerEpoch,
            ("runs", runs),
            ("epochs", epochs),
            ("snapshots", 1),
            ("passes", 0)
        );
    }
}
