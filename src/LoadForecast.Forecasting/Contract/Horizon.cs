namespace LoadForecast.Forecasting.Contract;

public enum Horizon
{
    /// <summary>The one interval that starts at the origin.</summary>
    Next,

    /// <summary>Every interval of the local day that starts at the origin.</summary>
    Day,
}
