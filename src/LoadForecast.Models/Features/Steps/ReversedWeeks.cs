using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using NodaTime;

namespace LoadForecast.Models.Features.Steps;

/// <summary>
/// Part of a year shows the load only rising or only falling, and a model would expect that to go on. With its weeks in reverse
/// order, an autumn looks like a spring, and each day keeps its weekday, its weather and the days around it.
/// </summary>
internal sealed class ReversedWeeks
{
    // Eight weeks gained nothing by it.
    private const int FewestWeeks = 13;

    // No meter here has a year, so any that reaches further back has long since ended, and stays as it is.
    private const int MostWeeks = 52;

    private readonly LocalCalendar _calendar;
    private readonly int _first;
    private readonly int[] _sources;

    // The meters of a location share their weather.
    private readonly Dictionary<Series, Series> _weather = [];

    private ReversedWeeks(LocalCalendar calendar, LocalDate endDay, int weeks)
    {
        LocalDate firstDay = endDay.PlusWeeks(-weeks);
        int SourceOf(int step)
        {
            int week = Period.DaysBetween(firstDay, calendar[step].Date) / 7;
            int opposite = weeks - 1 - week;
            return calendar.DaysEarlier(step, 7 * (week - opposite));
        }

        _calendar = calendar;
        _first = calendar.StartOf(firstDay);
        _sources = [.. Enumerable.Range(_first, calendar.StartOf(endDay) - _first).Select(SourceOf)];
    }

    /// <summary>The same request, with every second meter's history reversed if it is long enough to show a season's course.</summary>
    public static FitRequest InHalfOf(FitRequest request)
    {
        LocalDate firstDay = request.Calendar[request.Meters.Min(meter => meter.Load.First)].Date;
        LocalDate endDay = request.Calendar[request.Meters.Max(meter => meter.Load.End)].Date;
        int weeks = Math.Min(Period.DaysBetween(firstDay, endDay) / 7, MostWeeks);
        if (weeks < FewestWeeks)
        {
            return request;
        }

        var reversed = new ReversedWeeks(request.Calendar, endDay, weeks);
        return request with { Meters = [.. request.Meters.Select((meter, i) => i % 2 == 1 ? reversed.Of(meter) : meter)] };
    }

    private MeterHistory Of(MeterHistory meter) =>
        meter.Rearranged(Load, Weather) is { Load.IsEmpty: false } reversed ? reversed : meter;

    // A holiday and the days beside it cannot move with their week, so neither their load nor their dates are used.
    private Series Load(Series load) =>
        new(_first, [.. _sources.Select((source, i) => IsSpecial(source) || IsSpecial(_first + i) ? float.NaN : load[source])]);

    private Series Weather(Series measure)
    {
        if (!_weather.TryGetValue(measure, out Series reversed))
        {
            _weather[measure] = reversed = new Series(_first, [.. _sources.Select(source => measure[source])]);
        }

        return reversed;
    }

    private bool IsSpecial(int step) =>
        _calendar[step].Kind is { IsHoliday: true } or { BeforeHoliday: true } or { AfterHoliday: true } or { IsYearEnd: true };
}
