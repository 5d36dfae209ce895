namespace LoadForecast.Evaluation.Scoring;

/// <summary>
/// Errors over measured readings. Null means undefined, such as a percentage of zero. RMSE, MAE, pinball and Winkler
/// are in kWh, the peak's time in minutes, and the rest in percent.
/// </summary>
public sealed record Scores
{
    public long Points { get; init; }

    /// <summary>The mean of the meters' own RMSE.</summary>
    public double? Rmse { get; init; }

    /// <summary>The mean of the meters' own MAE.</summary>
    public double? Mae { get; init; }

    /// <summary>RMSE by the range of the meter's actuals (Shi et al.), as a mean over meters.</summary>
    public double? Nrmse { get; init; }

    /// <summary>A day's RMSE by that day's mean load (Ryu et al.), as a mean over meters and days.</summary>
    public double? Rrmse { get; init; }

    /// <summary>Leaves out the <see cref="ZeroActuals"/>.</summary>
    public double? Mape { get; init; }

    public long ZeroActuals { get; init; }

    public double? Wape { get; init; }

    /// <summary>Positive when the forecasts add up to too much.</summary>
    public double? Bias { get; init; }

    /// <summary>How far RMSE lies below that of <c>week-mean</c> on the same points.</summary>
    public double? Skill { get; init; }

    /// <summary>The gap between each day's highest forecast and highest actual, summed, by the sum of the actual peaks.</summary>
    public double? PeakSizeError { get; init; }

    public double? PeakTimeError { get; init; }

    /// <summary>The mean over the seven quantiles.</summary>
    public double? Pinball { get; init; }

    public double? Winkler50 { get; init; }

    public double? Winkler90 { get; init; }

    public double? Cover80 { get; init; }

    public double? Cover90 { get; init; }
}
