using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>
/// Forecasts an event's intervals from its start. A regression for each meter and interval learns how a day departs from the like
/// days before it, given how its earlier hours, the latest days, its weekday and its temperature depart from them.
/// </summary>
internal sealed class ModelBaseline(ModelOptions options) : IBaselineRule
{
    private const int Inputs = 17;
    private const int UsualDays = 15;
    private const int SameWeekdays = 8;

    private const double UsualDecay = 0.85;
    private const double RecentDecay = 0.55;
    private const double WeightOfUnlikeDays = 0.3;

    // Beyond this, cooling may set in.
    private const double WarmCelsius = 16;

    private static readonly OptionSpec<double> GapHours = OptionSpec.Number(
        "gap_hours",
        0,
        0,
        12,
        "Hours before the event that are left unread. Raise it if customers cut early, or load up first."
    );

    private static readonly OptionSpec<int> LookBack = OptionSpec.Integer(
        "look_back",
        365,
        14,
        500,
        "Calendar days that it learns from."
    );
    private static readonly OptionSpec<int> Fewest = OptionSpec.Integer(
        "fewest",
        3,
        1,
        UsualDays,
        "With fewer like days there is no baseline."
    );
    private static readonly OptionSpec<int> HalfLife = OptionSpec.Integer(
        "half_life",
        180,
        7,
        3650,
        "After this many days, a day counts half."
    );

    private static readonly OptionSpec<double> Penalty = OptionSpec.Number(
        "penalty",
        8,
        0.1,
        1000,
        "How strongly the regressions are held to a plain adjustment."
    );

    // Until a meter has shown otherwise, half of the last reading's departure is taken to last.
    private static readonly double[] Prior = [0.5, .. new double[Inputs - 1]];

    public static OptionSpec[] Options { get; } = [GapHours, LookBack, Fewest, HalfLife, Penalty];

    public Baseline[] Estimate(Series load, EventDays days, IReadOnlyList<int> wanted)
    {
        int gap = days.StepsIn(options.Get(GapHours));
        int fewest = options.Get(Fewest);
        double retention = Math.Pow(0.5, 1.0 / options.Get(HalfLife));
        OnlineRidge[] regressions =
        [
            .. Enumerable.Range(0, days.Span.Length).Select(_ => new OnlineRidge(Prior, options.Get(Penalty), retention)),
        ];
        var floor = new ZeroFloor(load);
        int fitted = 0;
        List<Day> earlier = [];
        void Learn(Day day, Comparison? comparison)
        {
            if (day.When.IsOrdinary && day.Load.HasHours)
            {
                earlier.Add(day);
                fitted += comparison is null ? 0 : 1;
                comparison?.Teach(regressions, day.When.Kind.IsDayOff == days[0].Kind.IsDayOff ? 1 : WeightOfUnlikeDays);
            }
        }

        // A day is learned from only once its hours are over.
        Queue<(Day Day, Comparison? Comparison)> unfinished = [];
        Dictionary<int, Baseline> baselines = [];
        for (int back = Math.Min(options.Get(LookBack), days.Count - 1); back >= 0; back--)
        {
            if (unfinished.Count == days.Stride)
            {
                (Day over, Comparison? lesson) = unfinished.Dequeue();
                Learn(over, lesson);
            }

            Day day = Day.Read(load, days, back, gap);
            Comparison? comparison = Comparison.Of(day, earlier, fewest);
            unfinished.Enqueue((day, comparison));
            if (comparison is not null && wanted.Contains(back))
            {
                float least = floor.At(days.Calendar.DaysEarlier(days.Span.First, back));
                baselines[back] = comparison.Forecast(regressions, least) with { FittedDays = fitted };
            }
        }

        var none = Baseline.None($"It needs {Wording.Count(fewest, "earlier like day")} with readings in the event's hours.");
        return [.. wanted.Select(back => baselines.GetValueOrDefault(back, none))];
    }

    private sealed record Day(EventDay When, DayShape Load, DayShape Celsius)
    {
        public static Day Read(Series load, EventDays days, int back, int gap)
        {
            EventDay day = days[back];
            return new Day(
                day,
                DayShape.Read(days, gap, offset => day.ReadOutsideEvents(load, offset)),
                DayShape.Read(days, gap, offset => day.Read(days.Celsius, offset))
            );
        }
    }

    /// <summary>A day beside the like days before it.</summary>
    private sealed class Comparison
    {
        private readonly Day _day;
        private readonly Day[] _like;
        private readonly DayShape _usual;
        private readonly DayShape _usualCelsius;
        private readonly DayShape _own;
        private readonly DayShape _latest;
        private readonly DayShape _recent;
        private readonly DayShape _weekday;
        private readonly double _level;
        private readonly double _latestMean;
        private readonly double _weekdayMean;

        private Comparison(Day day, Day[] like, Day[] sameWeekday)
        {
            _day = day;
            _like = like;
            DayShape[] loads = [.. like.Select(other => other.Load)];
            _usual = DayShape.Blend(loads, UsualDecay);
            _usualCelsius = DayShape.Blend([.. like.Select(other => other.Celsius)], UsualDecay);
            _own = day.Load.Less(_usual);
            _latest = loads[0].Less(_usual);
            _recent = DayShape.Blend(loads, RecentDecay).Less(_usual);
            _weekday = DayShape
                .Blend(sameWeekday is [] ? loads : [.. sameWeekday.Select(other => other.Load)], UsualDecay)
                .Less(_usual);
            _level = Math.Abs(_usual.MeanOfHours);
            _latestMean = _latest.MeanOfHours;
            _weekdayMean = _weekday.MeanOfHours;
        }

        /// <param name="earlier">Oldest first.</param>
        public static Comparison? Of(Day day, List<Day> earlier, int fewest)
        {
            IEnumerable<Day> like = Enumerable
                .Range(1, Math.Min(earlier.Count, 7 * SameWeekdays))
                .Select(age => earlier[^age])
                .Where(other => other.When.Kind.IsDayOff == day.When.Kind.IsDayOff);
            return like.Take(UsualDays).ToArray() is var usual && usual.Length >= fewest
                ? new Comparison(day, usual, [.. like.Where(other => other.When.Kind.Weekday == day.When.Kind.Weekday)])
                : null;
        }

        public Baseline Forecast(OnlineRidge[] regressions, float least)
        {
            return new Baseline(
                [
                    .. regressions.Select(
                        (fit, offset) => (float)Math.Max(_usual.At(offset) + fit.Predict(InputsAt(offset)), least)
                    ),
                ],
                [.. _like.Select(other => new ConsideredDay(other.When.Date.ToDateOnly(), DayUse.Used))]
            );
        }

        public void Teach(OnlineRidge[] regressions, double weight)
        {
            for (int offset = 0; offset < regressions.Length; offset++)
            {
                regressions[offset].Learn(InputsAt(offset), _own.At(offset), weight, _level);
            }
        }

        private static double Warmth(double celsius) => Math.Max(celsius - WarmCelsius, 0);

        // All are in kWh, so that one penalty suits them. What is unknown counts as no departure.
        private double[] InputsAt(int offset)
        {
            double perDegree = 0.01 * _level;
            double growth = Math.Clamp(_usual.At(offset) / _usual.Before(0), 0, 2) - 1;
            double[] inputs =
            [
                _own.Before(0),
                _own.Before(1),
                _own.Before(2),
                _own.Before(3),
                _own.Before(0) * growth,
                _latest.At(offset),
                _latest.JustBefore,
                _latestMean,
                _recent.At(offset),
                _recent.JustBefore,
                _weekday.At(offset),
                _weekday.JustBefore,
                _weekdayMean,
                perDegree * (_day.Celsius.At(offset) - _usualCelsius.At(offset)),
                perDegree * (_day.Celsius.Before(0) - _usualCelsius.Before(0)),
                perDegree * (Warmth(_day.Celsius.At(offset)) - Warmth(_usualCelsius.At(offset))),
                2 * perDegree,
            ];
            return Array.ConvertAll(inputs, input => double.IsFinite(input) ? input : 0);
        }
    }
}
