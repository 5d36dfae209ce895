using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Analysis;

namespace LoadForecast.Evaluation.Costs;

/// <summary>A blend with a rival that has beaten the own forecast by more than chance.</summary>
/// <param name="Share">The rival's, from 0 to 1.</param>
/// <param name="Gain">In RMSE, with each day blended by the share that earlier days called for.</param>
public sealed record BlendOffer(string Rival, double Share, Advantage Gain)
{
    private const int ShareSteps = 20;

    /// <summary>Null if no blend wins.</summary>
    public static BlendOffer? Of(string name, Series rival, Series own, Series actual, LocalCalendar calendar)
    {
        Series load = actual.Where(own).Where(rival);

        // By least squares.
        double ShareOn(Series known)
        {
            Series apart = known.Map((step, kwh) => (0 * kwh) + rival[step] - own[step]);
            double size = apart.Measured().Sum(gap => (double)gap.Value * gap.Value);
            return size > 0
                ? Math.Clamp(apart.Measured().Sum(gap => (double)gap.Value * (known[gap.Step] - own[gap.Step])) / size, 0, 1)
                : 0;
        }

        // A day's load is not yet known when the next one is nominated.
        Dictionary<int, double> shares = load.Measured()
            .Select(at => calendar[at.Step].DayStart)
            .Distinct()
            .ToDictionary(start => start, start => ShareOn(load.Before(start - calendar.StepsPerDay)));
        Series blend = load.Map(
            (step, _) => (float)double.Lerp(own[step], rival[step], shares.GetValueOrDefault(calendar[step].DayStart))
        );
        DayBootstrap ErrorsOf(Series forecast) =>
            DayBootstrap.Of(
                calendar,
                [
                    [(load, forecast)],
                ]
            );
        Advantage gain = ErrorsOf(blend).AdvantageOver(ErrorsOf(own));
        double share = Math.Round(ShareOn(load) * ShareSteps) / ShareSteps;
        return gain.IsReal && share > 0 ? new BlendOffer(name, share, gain) : null;
    }

    public override string ToString() =>
        $"Blending in {Rival} would have cut the RMSE by {Gain.Percent:0.0}%, which is more than chance. Its best share is {100 * Share:0}%.";
}
