using LoadForecast.Core;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

internal enum ControlScale
{
    None,
    History,
}

/// <summary>The mean load of some meters over an event and the days before it. They are added one at a time.</summary>
public sealed class MeanLoad(EventDays days)
{
    private readonly int _first = days.Calendar.StartOf(days[days.Count - 1].Date);
    private RunningMean[] _steps = [];

    /// <summary>How many had a reading when the event began.</summary>
    public int Meters => _steps is [] ? 0 : _steps[days.Span.First - _first].Count;

    public void Add(Series load)
    {
        _steps = _steps is [] ? new RunningMean[days.Span.End - _first] : _steps;
        for (int i = 0; i < _steps.Length; i++)
        {
            _steps[i].Add(load[_first + i]);
        }
    }

    public Series ToSeries() => new(_first, [.. _steps.Select(step => (float)step.Value)]);
}

/// <summary>Takes each customer's baseline to be the mean load of those who were not called.</summary>
internal sealed class ControlGroup(ModelOptions options, MeanLoad controls) : IBaselineRule
{
    private static readonly OptionSpec<ControlScale> Scale = OptionSpec.Choice<ControlScale>(
        "scale",
        "history multiplies the controls' mean by the customer's ratio to it in the same hours of earlier days."
    );

    private static readonly OptionSpec<int> Days = OptionSpec.Integer(
        "days",
        20,
        1,
        365,
        "Earlier days for the ratio and the checks."
    );
    private static readonly OptionSpec<int> FewestControls = OptionSpec.Integer(
        "fewest_controls",
        150,
        1,
        100_000,
        "A valid group has this many."
    );
    private static readonly OptionSpec<int> CheckFrom = OptionSpec.Integer(
        "check_from",
        12,
        0,
        23,
        "The hour of the day at which the checks begin."
    );
    private static readonly OptionSpec<int> CheckTo = OptionSpec.Integer("check_to", 21, 1, 24, "The hour at which they end.");

    private static readonly OptionSpec<double> SlopeTolerance = OptionSpec.Number(
        "slope_tolerance",
        0.05,
        0,
        1,
        "How far from 1 the groups' slope may be."
    );
    private static readonly OptionSpec<double> MostError = OptionSpec.Number(
        "most_error",
        0.1,
        0,
        10,
        "The largest error at 90% confidence, as a share of the load."
    );

    private readonly Series _mean = controls.ToSeries();

    public static OptionSpec[] Options { get; } = [Scale, Days, FewestControls, CheckFrom, CheckTo, SlopeTolerance, MostError];

    private bool IsScaled => options.Get(Scale) == ControlScale.History;

    public Baseline[] Estimate(Series load, EventDays days, IReadOnlyList<int> wanted) =>
        [.. wanted.Select(back => Estimate(load, days, back))];

    /// <summary>The checks of validity that the group fails, as sentences.</summary>
    public IEnumerable<string> Doubts(Series calledMean, EventDays days)
    {
        if (controls.Meters < options.Get(FewestControls))
        {
            yield return $"The control group has {Wording.Count(controls.Meters, "meter")}, and a valid one has {options.Get(FewestControls)}.";
        }

        int[] earlier = [.. days.LikeDaysBefore(0).Take(options.Get(Days))];
        (double Called, double Control)[] pairs =
        [
            .. earlier
                .SelectMany(back => CheckedSteps(days, back))
                .Select(step => (Called: (double)calledMean[step], Control: (double)_mean[step]))
                .Where(pair => !double.IsNaN(pair.Called + pair.Control)),
        ];
        double slope = pairs.Sum(pair => pair.Called * pair.Control) / pairs.Sum(pair => pair.Control * pair.Control);
        if (earlier.Length < options.Get(Days) || !double.IsFinite(slope))
        {
            yield return $"The two groups cannot be compared on {Wording.Count(options.Get(Days), "earlier like day")}.";
            yield break;
        }

        if (!IsScaled && Math.Abs(slope - 1) > options.Get(SlopeTolerance))
        {
            yield return $"On days without events the customers use {slope:0.00} times what the controls do. The setting scale=history allows for that.";
        }

        double factor = IsScaled ? slope : 1;
        double rmse = Math.Sqrt(pairs.Average(pair => Math.Pow((factor * pair.Control) - pair.Called, 2)));
        double error = Distributions.NormalAt95 * rmse / pairs.Average(pair => Math.Abs(pair.Called));
        if (error > options.Get(MostError))
        {
            yield return $"Its error at 90% confidence is {error:0%}, and a valid group's is under {options.Get(MostError):0%}.";
        }
    }

    private IEnumerable<int> CheckedSteps(EventDays days, int back)
    {
        int from = days.StepsIn(options.Get(CheckFrom));
        int to = days.StepsIn(options.Get(CheckTo));
        return Enumerable.Range(days.Calendar.StartOf(days[back].Date) + from, Math.Max(to - from, 0));
    }

    private Baseline Estimate(Series load, EventDays days, int back)
    {
        float[] mean = days[back].ReadHours(_mean, days.Span.Length);
        if (mean.Any(float.IsNaN))
        {
            return Baseline.None("No meter that was not called has readings throughout the event.");
        }

        if (!IsScaled)
        {
            return new Baseline(mean, []);
        }

        double Kwh(Series series, int day) => days[day].ReadHours(series, mean.Length).Sum();
        int[] used =
        [
            .. days.LikeDaysBefore(back).Where(day => !double.IsNaN(Kwh(load, day) + Kwh(_mean, day))).Take(options.Get(Days)),
        ];
        double ratio = used.Sum(day => Kwh(load, day)) / used.Sum(day => Kwh(_mean, day));
        if (!double.IsFinite(ratio))
        {
            return Baseline.None("It has no earlier like day on which to compare it with the controls.");
        }

        ConsideredDay[] listed = [.. used.Select(day => new ConsideredDay(days[day].Date.ToDateOnly(), DayUse.Used))];
        return new Baseline([.. mean.Select(kwh => (float)(ratio * kwh))], listed) { Ratio = ratio };
    }
}
