namespace LoadForecast.DemandResponse.Targeting;

/// <summary>How a meter's load in the window goes with the temperature.</summary>
/// <param name="IsHeating">Whether it rises with cold, rather than with heat.</param>
/// <param name="RecentKw">What that has come to on the latest days.</param>
public sealed record TemperatureResponse(bool IsHeating, double KwPerDegree, double RecentKw);

/// <summary>What a meter's past load says of it as a customer to call. All of it is estimated: none is a measured response.</summary>
public sealed record Candidate(string MeterId)
{
    /// <summary>From 1.</summary>
    public int Rank { get; init; }

    /// <summary>Why it is not selected unless it is pinned, as a sentence. Such meters rank last.</summary>
    public string? Obstacle { get; init; }

    /// <summary>False if it lacks the readings to have any figures.</summary>
    public bool IsAssessed { get; init; } = true;

    /// <summary>How many of the judged days it has readings for.</summary>
    public int Days { get; init; }

    public double ExpectedKw { get; init; }

    /// <summary>Whether the expected figures come from the champion's forecasts, rather than from the latest days.</summary>
    public bool IsExpectedByChampion { get; init; }

    public double FirmKw { get; init; }

    public double BaseKw { get; init; }

    public double ExpectedShedKw { get; init; }

    public double FirmShedKw { get; init; }

    public TemperatureResponse? Temperature { get; init; }

    /// <summary>Its share of the portfolio's load in the window, on the days when that was highest.</summary>
    public double? PeakShare { get; init; }

    /// <summary>The same on all the judged days.</summary>
    public double? UsualShare { get; init; }

    /// <summary>The share of the latest days on which its load in the window was within a quarter of their median.</summary>
    public double? Consistency { get; init; }

    /// <summary>The WAPE of day-ahead forecasts of its load in the window.</summary>
    public double? ForecastError { get; init; }

    /// <summary>Whether those were the champion's, rather than the mean of the five days before.</summary>
    public bool IsErrorOfChampion { get; init; }

    /// <summary>The market preset that measures it best.</summary>
    public string? BaselineMethod { get; init; }

    /// <summary>That preset's placebo RRMSE.</summary>
    public double? BaselineError { get; init; }
}

public enum CandidateOrder
{
    FirmShed,
    ExpectedShed,
    Expected,
    Firm,
    PeakShare,
    Consistency,
    ForecastError,
    BaselineError,
}
