using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Formats.Context;

public static class HolidaysCsv
{
    public static void Write(TextWriter writer, IEnumerable<LocalDate> days) =>
        writer.Write(string.Concat(days.Order().Select(LocalDatePattern.Iso.Format).Prepend("date").Select(line => $"{line}\n")));
}
