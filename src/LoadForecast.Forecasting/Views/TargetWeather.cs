namespace LoadForecast.Forecasting.Views;

/// <summary>What a forecast knows of the weather after its issue time.</summary>
public enum TargetWeather
{
    /// <summary>The weather as it turned out, as in the papers. No live forecast can know it.</summary>
    Recorded,

    /// <summary>The newest weather forecast issued by then, and the climate where there is none.</summary>
    Issued,

    /// <summary>The climate alone.</summary>
    Climate,

    /// <summary>For holdouts and trials: the weather forecast if one was issued for the span, and else the records.</summary>
    IssuedOrRecorded,
}
