using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Features.Steps;

/// <summary>A first model's account of one meter, for a second to build on. It is asked in time order, and by one thread.</summary>
internal interface IExtraInputs
{
    /// <summary>Fills in the step's extra columns, and returns the first model's forecast in kWh.</summary>
    float Encode(ForecastRequest request, int step, Span<float> columns);
}
