using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Response;
using LoadForecast.Forecasting.Views;
using LoadForecast.Models.Features.Steps;

namespace LoadForecast.Models.Features;

/// <summary>A response for each meter of a group. One from outside it borrows that of a middling member, brought to its size.</summary>
internal sealed class GroupResponses(GroupScales scales, LoadResponse[] responses)
{
    private readonly int _middling = Enumerable
        .Range(0, responses.Length)
        .OrderBy(meter => scales.All[meter].Unit)
        .ElementAt(responses.Length / 2);

    public IReadOnlyList<WeatherMeasure> Weather =>
        [.. responses.SelectMany(response => response.Terms.Measures).Distinct().Order()];

    public static GroupResponses Fit(GroupScales scales, FitRequest request) =>
        new(scales, request.Work.Map(request.Meters, (meter, _) => LoadResponse.Fit(scales.WithoutFaults(meter))));

    public static GroupResponses Load(GroupScales scales, BinaryReader reader) =>
        new(scales, reader.ReadEach(() => LoadResponse.Load(reader)));

    public void Save(BinaryWriter writer) => writer.WriteEach(responses, response => response.Save(writer));

    /// <summary>It serves one of the runs of requests that <see cref="GroupScales.OfOneScale"/> gives.</summary>
    public ResponseRun RunOf(MeterHistory meter) =>
        new(
            scales.Has(meter)
                ? responses[scales.IndexOf(meter)]
                : responses[_middling].Times(scales.Of(meter).Unit / scales.All[_middling].Unit)
        );

    public ResponseInputs InputsOf(MeterHistory meter) => new(RunOf(meter), scales.Of(meter));
}
