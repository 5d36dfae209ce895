using LoadForecast.Core.Time;

namespace LoadForecast.Core.Quality;

/// <summary>Counts the days on which a meter's readings were suspect in one direction, until that has lasted too long to be a bad file.</summary>
internal struct LevelChange(TimeGrid grid)
{
    // What many meters do at once is more likely the sender's fault, so it must last longer.
    private const int DaysAlone = 3,
        DaysInCompany = 7,
        DaysUntilForgotten = 7,
        HoursThatMakeADay = 2;

    private readonly int _stepsPerDay = grid.StepsPerDay;
    private int? _latest;
    private int _days;
    private int _today;
    private int _readingsToday;

    /// <summary>The step at which it began.</summary>
    public int First { get; private set; }

    public readonly bool WasSeenLately(int step) => step - _latest < _stepsPerDay;

    /// <summary>The first step that it can yet prove real.</summary>
    public readonly int ReachFrom(int step) => step - _latest < DaysUntilForgotten * _stepsPerDay ? First : step;

    /// <summary>Notes one more suspect reading.</summary>
    /// <param name="counts">Whether it is evidence of real load.</param>
    public bool HasLasted(int step, bool counts, bool isWidespread)
    {
        if (!(step - _latest < DaysUntilForgotten * _stepsPerDay))
        {
            First = step;
            _days = 0;
            _today = 0;
            _readingsToday = 0;
        }

        _latest = step;
        if ((step - First) / _stepsPerDay is var day && day != _today)
        {
            _today = day;
            _readingsToday = 0;
        }

        if (counts && ++_readingsToday == HoursThatMakeADay * _stepsPerDay / 24)
        {
            _days++;
        }

        return counts && _days > (isWidespread ? DaysInCompany : DaysAlone);
    }

    public void Forget() => _latest = null;
}
