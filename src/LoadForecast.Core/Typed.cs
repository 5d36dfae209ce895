using System.Globalization;
using System.Numerics;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Core;

/// <summary>Reads what a user typed into an option or a form field. <c>name</c> is what the message calls it.</summary>
public static class Typed
{
    /// <summary>Null if nothing was typed.</summary>
    public static LocalDate? Date(string? text, string name) =>
        string.IsNullOrWhiteSpace(text) ? null
        : LocalDatePattern.Iso.Parse(text.Trim()).TryGetValue(default, out LocalDate date) && date.Year > 0 ? date
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give a date like 2013-08-23.");

    /// <summary>Zero if nothing was typed.</summary>
    public static T Number<T>(string? text, string name)
        where T : struct, INumber<T> =>
        string.IsNullOrWhiteSpace(text) ? T.Zero
        : T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) ? value
        : throw new InputException(
            $"{name} cannot be {InputException.Quote(text)}. Give {(typeof(T) == typeof(int) ? "a whole number" : "a number, like 1.5")}."
        );
}
