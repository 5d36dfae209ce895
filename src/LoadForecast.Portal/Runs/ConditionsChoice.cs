using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;

namespace LoadForecast.Portal.Runs;

/// <summary>The run form's conditions, as they were typed.</summary>
public sealed class ConditionsChoice(RunInputs inputs)
{
    /// <summary>Null for the user's own.</summary>
    public NamedConditions? Name { get; set; } = NamedConditions.GateClosure;

    /// <summary>The portfolio's, or what is offered while it has stated none.</summary>
    public string GateClosure
    {
        get => ClockTime.Write(inputs.Portfolio.GateClosure) ?? field;
        set;
    } = ClockTime.Write(ClockTime.UsualGateClosure)!;

    public string IssueTime { get; set; } = "";

    public string DelayHours { get; set; } = "0";

    public TargetWeather Weather { get; set; }

    public bool AsksForGateClosure(Horizon horizon) =>
        Name == NamedConditions.GateClosure && horizon.IsInDays && inputs.Portfolio.GateClosure is null;

    /// <summary>Makes a request's conditions the user's own.</summary>
    public void Own(RunRequest request)
    {
        (Name, IssueTime, Weather) = (null, ClockTime.Write(request.IssueTime) ?? "", request.TargetWeather);
        DelayHours = request.DelayHours.ToString(CultureInfo.InvariantCulture);
    }

    /// <summary>Takes a run's conditions, under their name if that still means the same.</summary>
    public void Copy(RunRequest run)
    {
        bool Means(NamedConditions name)
        {
            RunRequest named = new RunConditions(name).Apply(run, inputs);
            return (named.IssueTime, named.DelayHours, named.TargetWeather) == (run.IssueTime, run.DelayHours, run.TargetWeather);
        }

        Own(run);
        try
        {
            Name =
                Means(NamedConditions.Papers) ? NamedConditions.Papers
                : Means(NamedConditions.GateClosure) ? NamedConditions.GateClosure
                : null;
        }
        catch (InputException)
        {
            // The portfolio has no gate closure, or no longer has the run's days. Either way the conditions stay the run's own.
        }
    }

    public RunConditions Read(Horizon horizon)
    {
        TimeOnly? Time(string text, string name) => horizon.IsInDays ? ClockTime.Read(text, name) : null;
        return Name switch
        {
            NamedConditions.GateClosure => new(Name, Time(GateClosure, "The gate closure")),
            NamedConditions.Papers => new(Name),

            // The papers' conditions take nothing from the portfolio, so a blank issue time means the origin.
            _ => new(
                NamedConditions.Papers,
                Time(IssueTime, "The issue time"),
                Typed.Number<double>(DelayHours, "The data delay"),
                Weather
            ),
        };
    }
}
