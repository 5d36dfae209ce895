using LoadForecast.Core.Readings;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>A day as the model baseline sees it: means over four stretches before the event's hours, and each step of those hours.</summary>
internal sealed class DayShape
{
    /// <summary>The last reading, the hour before that, the two hours before those, and eight more.</summary>
    public const int Stretches = 4;

    private readonly double[] _values;

    private DayShape(double[] values) => _values = values;

    /// <summary>The mean of the last two stretches.</summary>
    public double JustBefore => (_values[0] + _values[1]) / 2;

    public double MeanOfHours => _values.Skip(Stretches).Average();

    public bool HasHours => !double.IsNaN(MeanOfHours);

    /// <param name="gap">The steps just before the event's hours that are left unread.</param>
    /// <param name="read">The value at an offset.</param>
    public static DayShape Read(EventDays days, int gap, Func<int, float> read)
    {
        int hour = days.StepsIn(1);
        int[] edges = [0, 1, 1 + hour, 1 + (3 * hour), 1 + (11 * hour)];
        var values = new double[Stretches + days.Span.Length];
        for (int stretch = 0; stretch < Stretches; stretch++)
        {
            var mean = default(RunningMean);
            for (int before = edges[stretch]; before < edges[stretch + 1]; before++)
            {
                mean.Add(read(-gap - 1 - before));
            }

            values[stretch] = mean.Value;
        }

        for (int offset = 0; offset < days.Span.Length; offset++)
        {
            values[Stretches + offset] = read(offset);
        }

        return new DayShape(values);
    }

    /// <summary>A mean in which each day counts <paramref name="decay"/> times as much as the one listed before it.</summary>
    public static DayShape Blend(IReadOnlyList<DayShape> days, double decay)
    {
        var values = new double[days[0]._values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            double sum = 0;
            double whole = 0;
            double weight = 1;
            for (int day = 0; day < days.Count; day++, weight *= decay)
            {
                if (days[day]._values[i] is var value && !double.IsNaN(value))
                {
                    sum = sum + (weight * value);
                    whole = whole + weight;
                }
            }

            values[i] = sum / whole;
        }

        return new DayShape(values);
    }

    /// <summary>The nearest stretch is 0.</summary>
    public double Before(int stretch) => _values[stretch];

    public double At(int offset) => _values[Stretches + offset];

    public DayShape Less(DayShape other) => new([.. _values.Select((value, i) => value - other._values[i])]);
}
