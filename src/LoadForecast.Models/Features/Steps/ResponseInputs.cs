using LoadForecast.Core.Numerics;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Response;

namespace LoadForecast.Models.Features.Steps;

/// <summary>One meter's response as the first forecast, with its parts. Trees cannot go beyond the weather that they have seen, and this does it for them.</summary>
internal sealed class ResponseInputs(ResponseRun run, Scale scale) : IExtraInputs
{
    public const int Columns = 4;

    private ForecastRequest? _request;
    private ResponseStep[] _steps = [];

    public float Encode(ForecastRequest request, int step, Span<float> columns)
    {
        if (!ReferenceEquals(request, _request))
        {
            (_request, _steps) = (request, run.Forecast(request));
        }

        ResponseStep at = _steps[step - request.Origin.Start];
        new RowWriter(columns).AddScaled(0, 1 / scale.Unit, at.Heating, at.Cooling, at.Generation, at.Drift);
        return at.Kwh;
    }
}
