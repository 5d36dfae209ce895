using LoadForecast.Core.Readings;

namespace LoadForecast.Core.Customers;

/// <summary>The times at which a portfolio's meters fell silent, for those whose leaving nobody would have stated.</summary>
internal sealed class Silences
{
    private readonly int _first,
        _stepsPerDay;

    // For each step, how many of the steps before it have any meter's reading.
    private readonly int[] _reportedBefore;

    public Silences(IEnumerable<Meter> meters, Series anyReading, int stepsPerDay)
    {
        (_first, _stepsPerDay, _reportedBefore) = (anyReading.First, stepsPerDay, new int[anyReading.Length + 1]);
        for (int i = 0; i < anyReading.Length; i++)
        {
            _reportedBefore[i + 1] = _reportedBefore[i] + (float.IsNaN(anyReading.Values[i]) ? 0 : 1);
        }

        All = [.. meters.Where(meter => !meter.Supply.KnowsEnds).SelectMany(meter => Of(meter.Heard()))];
    }

    public IReadOnlyList<Silence> All { get; }

    /// <summary>The whole days between two steps. Time in which no meter at all has a reading does not count.</summary>
    public int Days(int first, int end) => Math.Max(ReportedBefore(end) - ReportedBefore(first), 0) / _stepsPerDay;

    public int DayOf(int step) => (step - _first) / _stepsPerDay;

    private int ReportedBefore(int step) => _reportedBefore[Math.Clamp(step - _first, 0, _reportedBefore.Length - 1)];

    private List<Silence> Of(Series load)
    {
        List<Silence> silences = [new(load.End, int.MaxValue)];
        ReadOnlySpan<float> values = load.Values;
        for (int i = 0, next = 0; i < values.Length; i++)
        {
            if (!float.IsNaN(values[i]))
            {
                if (i - next > Silence.DaysOfGrace * _stepsPerDay)
                {
                    silences.Add(new Silence(load.First + next, load.First + i));
                }

                next = i + 1;
            }
        }

        return silences;
    }
}
