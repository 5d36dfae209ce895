using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Portal.Runs;

public partial class HorizonCard
{
    private string Help =>
        Form.Horizon.Shown switch
        {
            (HorizonUnit.Day, 1) => "The whole local day.",
            (HorizonUnit.Day, _) => "From each local midnight. Each day ahead is also scored by itself.",
            (HorizonUnit.Hour, _) => "From each full hour. Each hour ahead is also scored by itself.",
            { IsLong: true } horizon => $"From the first day of each {horizon} in the test, on earlier years' weather.",
            _ => $"The coming {Form.Inputs.Data.IntervalMinutes} minutes.",
        };
}
