using LoadForecast.Core.Quality;

namespace LoadForecast.Core.Customers;

/// <summary>A clock that stands still while no meter at all has a reading.</summary>
internal sealed class ReportedTime
{
    private readonly int _first;
    private readonly int _stepsPerDay;

    // For each step, how many of the steps before it have any meter's reading.
    private readonly int[] _reportedBefore;

    public ReportedTime(StepRange[] anyReading, int stepsPerDay)
    {
        (_first, int end) = anyReading is [] ? default : (anyReading[0].First, anyReading[^1].End);
        _stepsPerDay = stepsPerDay;
        _reportedBefore = new int[end - _first + 1];
        for (int step = _first; step < end; step++)
        {
            _reportedBefore[step + 1 - _first] = _reportedBefore[step - _first] + (anyReading.Cover(step) ? 1 : 0);
        }
    }

    /// <summary>The whole days between two steps.</summary>
    public int Days(int first, int end) => Math.Max(ReportedBefore(end) - ReportedBefore(first), 0) / _stepsPerDay;

    public int DayOf(int step) => (step - _first) / _stepsPerDay;

    private int ReportedBefore(int step) => _reportedBefore[Math.Clamp(step - _first, 0, _reportedBefore.Length - 1)];
}
