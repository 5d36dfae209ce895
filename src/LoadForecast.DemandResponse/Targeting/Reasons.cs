namespace LoadForecast.DemandResponse.Targeting;

public readonly record struct Reason(string Topic, string Text);

/// <summary>A candidate's figures in the words that an account manager would use on a call.</summary>
public static class Reasons
{
    // The markets let a baseline settle an event if its error is under this.
    private const double SettlementError = 0.2;

    public static IEnumerable<Reason> For(Candidate candidate, ProgrammeRules rules)
    {
        if (candidate.Obstacle is { } obstacle)
        {
            yield return new Reason("Not selectable", obstacle);
        }

        if (!candidate.IsAssessed)
        {
            yield break;
        }

        string expects = candidate.IsExpectedByChampion
            ? "The live forecasts expect it to use"
            : "On the latest days it has averaged";
        yield return new Reason(
            "Load",
            $"{expects} {Kw(candidate.ExpectedKw)} in the window. It has used at least {Kw(candidate.FirmKw)} on 9 days of 10."
        );
        yield return new Reason(
            "Could shed",
            $"{Kw(candidate.BaseKw)} is always on. If it shed {rules.ShedShare:0.#%} of the rest, that would be {Kw(candidate.ExpectedShedKw)} "
                + $"on a usual day, and at least {Kw(candidate.FirmShedKw)} on 9 days of 10. This is an estimate."
        );
        yield return new Reason("Temperature", OfTemperature(candidate.Temperature));
        if (candidate is { PeakShare: { } peak, UsualShare: { } usual })
        {
            yield return new Reason(
                "Peaks",
                $"On the portfolio's highest days it makes up {Share(peak)} of the load in the window, against {Share(usual)} on all days."
            );
        }

        if (candidate.Consistency is { } consistency)
        {
            yield return new Reason(
                "Consistency",
                $"{Steadiness(consistency)}: on {consistency:0%} of the latest days it was within a quarter of its usual load."
            );
        }

        if (candidate.ForecastError is { } error)
        {
            string forecaster = candidate.IsErrorOfChampion ? "the live forecast" : "the mean of its last five days";
            yield return new Reason("Forecast", $"A day ahead, {forecaster} misses its load in the window by {error:0%}.");
        }

        yield return new Reason("Measurability", OfBaseline(candidate));
    }

    public static string Kw(double kw) =>
        Math.Abs(kw) switch
        {
            >= 100 => $"{kw:N0} kW",
            >= 10 => $"{kw:N1} kW",
            _ => $"{kw:N2} kW",
        };

    private static string Share(double share) => Math.Abs(share) < 0.001 ? $"{share:0.000%}" : $"{share:0.0%}";

    private static string Steadiness(double consistency) =>
        consistency switch
        {
            >= 0.8 => "Steady",
            >= 0.5 => "Fairly steady",
            _ => "Erratic",
        };

    private static string OfTemperature(TemperatureResponse? response)
    {
        if (response is null)
        {
            return "No clear link with the temperature was found.";
        }

        (string side, string cause) = response.IsHeating
            ? ($"below {Assessor.HeatingBelowCelsius}", "heating, or dark evenings")
            : ($"above {Assessor.CoolingAboveCelsius}", "cooling");
        return $"It uses {Kw(response.KwPerDegree)} more for each degree {side} °C, which suggests {cause}. Lately that has come to {Kw(response.RecentKw)}.";
    }

    private static string OfBaseline(Candidate candidate) =>
        candidate.BaselineError switch
        {
            null => "No market baseline could be tested on it.",
            <= SettlementError and var error =>
                $"A baseline measures it well: {candidate.BaselineMethod} errs by {error:0%} on days without events.",
            var error =>
                $"On its own it is hard to measure: the best market baseline, {candidate.BaselineMethod}, errs by {error:0%}. Measure it in a group.",
        };
}
