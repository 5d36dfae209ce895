using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Response;
using LoadForecast.Models.Families.Response;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Auto;

/// <summary>The models that <c>auto</c> has kept, and their blend.</summary>
internal sealed class FittedBlend(
    ForecastSpec spec,
    GroupScales scales,
    Candidate[] used,
    IFittedModel[] models,
    Blend blend,
    string[] account
) : IFittedModel
{
    // Holdout days seldom hold an extreme, so they cannot show that trees and networks level off in one.
    private const float DegreesToTakeOver = 4;

    public IReadOnlyList<EpochLoss> LearningCurve =>
        models.Select(model => model.LearningCurve).FirstOrDefault(curve => curve.Count > 0) ?? [];

    public IReadOnlyList<WeatherMeasure> Weather => [.. models.SelectMany(model => model.Weather).Distinct()];

    public int? HistoryDays => models.Any(model => model.HistoryDays is null) ? null : models.Max(model => model.HistoryDays);

    public IReadOnlyList<string> Notes =>
        [
            .. account,
            .. used.Zip(models)
                .SelectMany(pair => pair.Second.Notes.Select(note => (Note: note, Model: ModelWords.Model(pair.First.Model))))
                .GroupBy(each => each.Note, each => each.Model)
                .Select(note => $"Of {string.Join(" and ", note)}: {note.Key}"),
        ];

    /// <summary>For each step of each request, the share of the forecast that the response takes from the blend.</summary>
    public static Prediction[] Takeover(IEnumerable<ResponseStep[]> requests) =>
        [
            .. requests.Select(steps => new Prediction([
                .. steps.Select(step => Math.Min(step.DegreesBeyond / DegreesToTakeOver, 1)),
            ])),
        ];

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests)
    {
        requests = scales.WithoutFaults(requests);
        ResponseStep[][] steps = blend.Response < 0 ? [] : [.. ((FittedResponse)models[blend.Response]).Steps(requests)];
        IReadOnlyList<Prediction>[] predictions =
        [
            .. models.Select(model => model is FittedResponse ? FittedResponse.Predictions(steps) : model.Forecast(requests)),
        ];
        Prediction[] takeover = Takeover(steps);
        return
        [
            .. requests.Select(
                (request, i) =>
                {
                    int[] leads =
                    [
                        .. spec.Leads(request.Origin, request.Meter.Calendar)
                            .SelectMany((part, lead) => Enumerable.Repeat(lead, part.Length)),
                    ];
                    return Prediction.FromRows(
                        blend.Of(
                            [.. predictions.Select(model => model[i].Rows)],
                            at => leads[at],
                            takeover.ElementAtOrDefault(i)?.Values ?? []
                        )
                    );
                }
            ),
        ];
    }

    public void Save(BinaryWriter writer)
    {
        scales.Save(writer);
        writer.WriteEach(used, candidate =>
        {
            writer.Write(candidate.Model);
            writer.WriteEach([.. candidate.Settings], setting => Array.ForEach([setting.Key, setting.Value], writer.Write));
        });
        Array.ForEach(models, model => model.Save(writer));
        blend.Save(writer);
        writer.WriteEach(account, writer.Write);
    }
}
