using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using static LoadForecast.Core.Numerics.QuantileLevels;

namespace LoadForecast.Evaluation.Scoring;

/// <summary>The sums behind the scores of one series, kept so that several can be combined.</summary>
internal sealed class ErrorTally(LocalCalendar calendar)
{
    private readonly double[] _pinball = new double[All.Count];
    private long _points;
    private long _zeros;
    private long _days;
    private long _ratedDays;
    private long _quantilePoints;
    private long _within80;
    private long _within90;
    private double _error;
    private double _absolute;
    private double _squared;
    private double _relative;
    private double _baselineSquared;
    private double _actual;
    private double _dailyRrmse;
    private double _peakGap;
    private double _peak;
    private double _peakMinutes;
    private double _lowest = double.PositiveInfinity;
    private double _highest = double.NegativeInfinity;

    private double Rmse => Math.Sqrt(_squared / _points);

    public static Scores Combine(IEnumerable<ErrorTally> tallies)
    {
        ErrorTally[] all = [.. tallies.Where(tally => tally._points > 0)];
        ErrorTally[] varying = [.. all.Where(tally => tally._highest > tally._lowest)];
        double Sum(Func<ErrorTally, double> part) => all.Sum(part);
        double quantilePoints = Sum(t => t._quantilePoints);
        double? Winkler(int low, int high) => Ratio(Sum(t => t._pinball[low] + t._pinball[high]) / All[low], quantilePoints);

        return new Scores
        {
            Points = all.Sum(t => t._points),
            ZeroActuals = all.Sum(t => t._zeros),
            Rmse = Ratio(Sum(t => t.Rmse), all.Length),
            Mae = Ratio(Sum(t => t._absolute / t._points), all.Length),
            Nrmse = 100 * Ratio(varying.Sum(t => t.Rmse / (t._highest - t._lowest)), varying.Length),
            Rrmse = 100 * Ratio(Sum(t => t._dailyRrmse), Sum(t => t._ratedDays)),
            Mape = 100 * Ratio(Sum(t => t._relative), Sum(t => t._points - t._zeros)),
            Wape = 100 * Ratio(Sum(t => t._absolute), Sum(t => t._actual)),
            Bias = 100 * Ratio(Sum(t => t._error), Sum(t => t._actual)),
            Skill = 100 * (1 - Ratio(Sum(t => t.Rmse), Sum(t => Math.Sqrt(t._baselineSquared / t._points)))),
            PeakSizeError = 100 * Ratio(Sum(t => t._peakGap), Sum(t => t._peak)),
            PeakTimeError = Ratio(Sum(t => t._peakMinutes), Sum(t => t._days)),
            Pinball = Ratio(Sum(t => t._pinball.Average()), quantilePoints),
            Winkler50 = Winkler(P25, P75),
            Winkler90 = Winkler(P05, P95),
            Cover80 = 100 * Ratio(Sum(t => t._within80), quantilePoints),
            Cover90 = 100 * Ratio(Sum(t => t._within90), quantilePoints),
        };
    }

    /// <summary>Adds one lead's forecasts of the series.</summary>
    public ErrorTally Add(Series actual, Series forecast, Series baseline, IReadOnlyList<Series> quantiles)
    {
        foreach (
            var day in actual.Between(forecast.First, forecast.End).Measured().GroupBy(reading => calendar[reading.Step].DayStart)
        )
        {
            foreach ((int step, float value) in day)
            {
                AddPoint(value, forecast[step], baseline[step]);
                if (quantiles.Count > 0)
                {
                    AddQuantiles(value, quantiles, step);
                }
            }

            AddDay([.. day], forecast, calendar.Grid.Minutes);
        }

        return this;
    }

    private static double? Ratio(double part, double whole) => whole > 0 ? part / whole : null;

    private void AddPoint(double actual, double forecast, double baseline)
    {
        double error = forecast - actual;
        _points++;
        _zeros += actual == 0 ? 1 : 0;
        _error += error;
        _absolute += Math.Abs(error);
        _squared += error * error;
        _relative += actual == 0 ? 0 : Math.Abs(error / actual);
        _baselineSquared += (baseline - actual) * (baseline - actual);
        _actual += Math.Abs(actual);
        (_lowest, _highest) = (Math.Min(_lowest, actual), Math.Max(_highest, actual));
    }

    private void AddQuantiles(float actual, IReadOnlyList<Series> quantiles, int step)
    {
        _quantilePoints++;
        _within80 += actual >= quantiles[P10][step] && actual <= quantiles[P90][step] ? 1 : 0;
        _within90 += actual >= quantiles[P05][step] && actual <= quantiles[P95][step] ? 1 : 0;
        for (int level = 0; level < _pinball.Length; level++)
        {
            _pinball[level] += Pinball(All[level], (double)quantiles[level][step] - actual);
        }
    }

    private void AddDay((int Step, float Value)[] day, Series forecast, int intervalMinutes)
    {
        double mean = day.Average(reading => (double)reading.Value);
        if (mean > 0)
        {
            _ratedDays++;
            _dailyRrmse += Math.Sqrt(day.Average(reading => Math.Pow((double)forecast[reading.Step] - reading.Value, 2))) / mean;
        }

        (int Step, float Value) peak = day.MaxBy(reading => reading.Value);
        int forecastPeak = day.MaxBy(reading => forecast[reading.Step]).Step;
        _days++;
        _peak += Math.Abs(peak.Value);
        _peakGap += Math.Abs((double)forecast[forecastPeak] - peak.Value);
        _peakMinutes += Math.Abs(forecastPeak - peak.Step) * intervalMinutes;
    }
}
