using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Response;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Families.Response;

internal sealed class ResponseFamily : IModelFamily
{
    public const string Id = "response";

    public ModelDescriptor Descriptor { get; } =
        new(
            Id,
            "Each meter's response to the calendar, heat, cold, sun and wind, kept up to date by its latest readings. It carries into extreme weather.",
            ModelDescriptor.DayAhead,
            learns: true,
            CommonOptions.Explain,
            CommonOptions.Grouping.With(GroupingKind.All)
        )
        {
            ServesAnySpan = true,
        };

    public double FitSeconds(ModelOptions options, FitSize size) => Pace.PerRespondingReading * size.Readings;

    public IFittedModel Fit(FitRequest request)
    {
        var scales = GroupScales.Fit(request.Meters, Scaling.Size);
        return new FittedResponse(scales, GroupResponses.Fit(scales, request));
    }

    public IFittedModel Load(StoredReader reader, ModelOptions options, ForecastSpec spec)
    {
        var scales = GroupScales.Load(reader);
        return new FittedResponse(scales, GroupResponses.Load(scales, reader));
    }
}

internal sealed class FittedResponse(GroupScales scales, GroupResponses responses) : IFittedModel
{
    public IReadOnlyList<string> Notes => Weather is [] ? [WeatherInputs.NoWeather] : [];

    public IReadOnlyList<WeatherMeasure> Weather => responses.Weather;

    public int? HistoryDays => ResponseRun.HistoryDays;

    public static Prediction[] Predictions(IEnumerable<ResponseStep[]> requests) =>
        [.. requests.Select(steps => new Prediction([.. steps.Select(step => step.Kwh)]))];

    public IReadOnlyList<Prediction> Forecast(IReadOnlyList<ForecastRequest> requests) => Predictions(Steps(requests));

    public IEnumerable<ResponseStep[]> Steps(IReadOnlyList<ForecastRequest> requests) =>
        scales
            .OfOneScale(scales.WithoutFaults(requests))
            .SelectMany(together => together.Select(responses.RunOf(together[0].Meter).Forecast));

    public void Save(BinaryWriter writer)
    {
        scales.Save(writer);
        responses.Save(writer);
    }
}
