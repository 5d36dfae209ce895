using System.Numerics.Tensors;
using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;

namespace LoadForecast.Evaluation.Analysis;

/// <summary>
/// The mean of the meters' RMSE, in the test period and in periods that are redrawn from its days. The draws depend only on the
/// number of days, so each entry of a run can be resampled in its own job and still be compared draw by draw.
/// </summary>
/// <param name="Redrawn">Empty if there are too few days to redraw.</param>
public sealed record DayBootstrap(double Rmse, float[] Redrawn)
{
    public const int Draws = 1000;
    public const int FewestDays = 7;

    /// <summary>A meter's RMSE is over all its leads together, as in its scores.</summary>
    public static DayBootstrap Of(LocalCalendar calendar, IReadOnlyList<(Series Actual, Series Forecast)[]> meters)
    {
        Dictionary<int, int> dayAt = Series
            .Overlay(meters.SelectMany(leads => leads).Select(lead => lead.Actual))
            .Measured()
            .Select(reading => calendar[reading.Step].DayStart)
            .Distinct()
            .Index()
            .ToDictionary(day => day.Item, day => day.Index);
        int days = dayAt.Count;
        double[][] periods =
        [
            [.. Enumerable.Repeat(1.0, days)],
            .. days < FewestDays ? [] : Draw(days),
        ];
        var means = new RunningMean[periods.Length];
        foreach ((Series Actual, Series Forecast)[] leads in meters)
        {
            var squared = new double[days];
            var points = new double[days];
            foreach ((Series actual, Series forecast) in leads)
            {
                foreach ((int step, float kwh) in actual.Measured())
                {
                    int day = dayAt[calendar[step].DayStart];
                    double error = (double)forecast[step] - kwh;
                    squared[day] += error * error;
                    points[day]++;
                }
            }

            // A period without any of a meter's days gives NaN, which the mean passes over.
            foreach ((int period, double[] times) in periods.Index())
            {
                means[period]
                    .Add(Math.Sqrt(TensorPrimitives.Dot<double>(times, squared) / TensorPrimitives.Dot<double>(times, points)));
            }
        }

        return new DayBootstrap(means[0].Value, [.. means.Skip(1).Select(mean => (float)mean.Value)]);
    }

    public Advantage AdvantageOver(DayBootstrap rival)
    {
        // Nothing leads a rival that makes no error.
        static double Below(double own, double other) => other > 0 ? 100 * (1 - (own / other)) : 0;

        double[] gains = [.. Redrawn.Zip(rival.Redrawn, (own, other) => Below(own, other)).Order()];
        return new Advantage(
            Below(Rmse, rival.Rmse),
            gains.Length == 0 ? null : (Statistics.Quantile(gains, 0.025), Statistics.Quantile(gains, 0.975))
        );
    }

    /// <summary>How often each day comes up in each draw. Days come in circular blocks, because a hard day is often followed by another.</summary>
    private static double[][] Draw(int days)
    {
        var random = new Random(days);
        int block = (int)Math.Ceiling(Math.Cbrt(days));
        double[][] draws = [.. Enumerable.Range(0, Draws).Select(_ => new double[days])];
        foreach (double[] times in draws)
        {
            for (int taken = 0, day = 0; taken < days; taken++)
            {
                day = taken % block == 0 ? random.Next(days) : (day + 1) % days;
                times[day]++;
            }
        }

        return draws;
    }
}
