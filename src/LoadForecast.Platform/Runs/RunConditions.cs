using LoadForecast.Core;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Platform.Runs;

public enum NamedConditions
{
    /// <summary>As a retailer forecasts: at its gate closure, from the readings and weather forecasts that have come by then.</summary>
    GateClosure,

    /// <summary>At the origin, with every reading in and the weather known.</summary>
    Papers,
}

/// <summary>What a user has said about what a run's forecasts may know. The rest follows from the name and the portfolio.</summary>
/// <param name="Name">If null, gate closure, unless neither the portfolio nor the user has given a time.</param>
public sealed record RunConditions(
    NamedConditions? Name = null,
    TimeOnly? IssueTime = null,
    double? DelayHours = null,
    TargetWeather? Weather = null
)
{
    /// <summary>The request with its issue time, delay, weather and test period settled.</summary>
    public RunRequest Apply(RunRequest request, RunInputs inputs)
    {
        TimeOnly? gate = IssueTime ?? inputs.Portfolio.GateClosure;
        bool atGate = Name is null ? gate is not null : Name == NamedConditions.GateClosure;
        TimeOnly? issueTime = atGate && request.Horizon.IsInDays ? gate ?? throw NoGateClosure() : IssueTime;
        var spec = new ForecastSpec(request.Horizon, IssueTime: issueTime);
        TargetWeather? weather = Weather
            ?? (
                Name == NamedConditions.Papers ? TargetWeather.Recorded
                : request.Horizon.IsLong ? TargetWeather.Climate
                : null
            );
        var split = Split.Choose(
            inputs.FirstDay,
            inputs.LastDay,
            request.TrainFrom,
            request.TestFrom,
            request.TestTo,
            request.Horizon
        );
        if (request is { TestFrom: null, Horizon.IsLong: false } && (weather is null ? atGate : weather == TargetWeather.Issued))
        {
            split = inputs.ForecastCover.Narrowed(spec, split);
        }

        return request with
        {
            IssueTime = issueTime,
            DelayHours = DelayHours ?? (atGate ? inputs.Arrivals.DelayHours(request.Horizon, issueTime) : 0),
            TargetWeather = weather
                ?? (
                    inputs.ForecastCover.Share(spec, split) >= WeatherForecastCover.NeededShare
                        ? TargetWeather.Issued
                        : TargetWeather.Recorded
                ),
            TestFrom = split.TestFrom,
        };
    }

    private static InputException NoGateClosure() =>
        new("This portfolio has not stated its gate closure. State it, or give the run an issue time such as 10:00.");
}
