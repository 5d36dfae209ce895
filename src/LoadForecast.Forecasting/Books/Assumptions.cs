using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Paths;
using NodaTime;

namespace LoadForecast.Forecasting.Books;

/// <summary>What paths had to assume for want of data, in whole sentences. They name no meter.</summary>
internal static class Assumptions
{
    private const int AmpleWeatherYears = 10;

    public static string[] Of(Book book, IReadOnlyList<SegmentPaths> segments)
    {
        // A note that does not hold for all the segments says which it is about.
        IEnumerable<string> notes =
            from segment in segments
            from note in segment.Lender is { } lender
                ? [$"There are too few readings, so the load has the shape of {InputException.Quote(lender)}."]
                : OfReadings(segment.Shape, segment.Segment.Shape.Before(book.ReadUntil).End, book.Calendar)
                    .Append(OfWeather(segment.Shape.Model))
            group InputException.Quote(segment.Segment.Name) by note into alike
            select alike.Count() == segments.Count ? alike.Key : $"For {string.Join(", ", alike)}: {alike.Key}";
        return [.. notes, .. OfHolidays(book.Calendar, segments[0].Shape.Span)];
    }

    private static IEnumerable<string> OfReadings(LoadPaths paths, int readUntil, LocalCalendar calendar)
    {
        int days = paths.Model.Departures.Length / calendar.StepsPerDay;
        int end = paths.Model.Departures.End;
        if (readUntil - end > 7 * calendar.StepsPerDay)
        {
            yield return $"The weather ends on {calendar[end - 1].Date:uuuu-MM-dd}, so later readings are not learnt from. Add the weather since then.";
        }

        if (paths.HasUnseenSeason)
        {
            yield return "The readings do not cover every time of year that is forecast. There, load is assumed to follow the weather and the daylight as it has so far, and the bands are wider.";
        }

        if (days < 2 * 360)
        {
            yield return "With under two years of readings, a trend can hardly be told from the seasons. The level is assumed to stay near the latest, and the bands are wider.";
        }
    }

    private static string OfWeather(SeasonalModel model)
    {
        if (!model.UsesWeather)
        {
            return "No weather covers enough of the readings, so the seasons come from the calendar alone. Add recorded temperatures, as far back as they go.";
        }

        double years = model.Weather.Lenders!.KnownYears;
        string measures = model.Measures.InWords();
        return years < 0.95
                ? $"The weather is known for under a year, so the other seasons are guessed from the days that are known and from the latitude. Add earlier years' weather: it needs no readings."
            : years < AmpleWeatherYears - 0.5
                ? $"The paths follow only {Wording.Count((int)Math.Round(years), "year")} of {measures}, so the bands are wider. Add earlier years' weather: it needs no readings."
            : $"The paths follow {Math.Round(years)} years of {measures}.";
    }

    private static IEnumerable<string> OfHolidays(LocalCalendar calendar, StepRange span)
    {
        LocalDate? last = calendar.Holidays.Max(day => (LocalDate?)day);
        if (last is null || last.Value.Year < calendar[span.End - 1].Date.Year)
        {
            string after = last is null ? "" : $" after {last:uuuu-MM-dd}";
            yield return $"No holidays are known{after}, so they are forecast as ordinary days. Name a holiday region, or add the dates.";
        }
    }
}
