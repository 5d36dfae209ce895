using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Core;

/// <summary>Reads what a user typed into an option or a form field. <c>name</c> is what the message calls it.</summary>
public static partial class Typed
{
    /// <summary>Null if nothing was typed.</summary>
    public static LocalDate? Date(string? text, string name) =>
        string.IsNullOrWhiteSpace(text) ? null
        : LocalDatePattern.Iso.Parse(text.Trim()).TryGetValue(default, out LocalDate date) && date.Year > 0 ? date
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give a date like 2013-08-23.");

    /// <summary>Two dates with a slash between them, both included, or one date.</summary>
    public static DateInterval Days(string text, string name) =>
        text.Split('/') is { Length: <= 2 } ends && Date(ends[0], name) is { } first && Date(ends[^1], name) is { } last
            ? Days(first, last, name)
            : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give days like 2021-02-15/2021-02-19.");

    public static DateInterval Days(LocalDate first, LocalDate last, string name) =>
        first > last ? throw new InputException($"{name} ends before it starts. Give the first day first.")
        : first.Year < 1970 || last.Year >= 2100 ? throw new InputException($"{name} must lie in the years from 1970 to 2099.")
        : new DateInterval(first, last);

    /// <summary>A time of day. Null if nothing was typed.</summary>
    public static TimeOnly? Time(string? text, string name) =>
        string.IsNullOrWhiteSpace(text) ? null
        : TimeOnly.TryParseExact(
            text.Trim(),
            ["H:mm", "H:mm:ss"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out TimeOnly time
        )
            ? time
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give a time of day like 10:00.");

    /// <summary>Zero if nothing was typed.</summary>
    public static T Number<T>(string? text, string name)
        where T : struct, INumber<T>
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return T.Zero;
        }

        bool isWhole = typeof(T) == typeof(int);
        if (
            T.TryParse(
                isWhole ? WithoutGrouping(text, name) : text,
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out T value
            )
        )
        {
            return value;
        }

        string wanted = isWhole ? "a whole number" : "a number, like 1.5";
        throw new InputException($"{name} cannot be {InputException.Quote(text)}. Give {wanted}.");
    }

    /// <summary>Null if nothing was typed.</summary>
    public static int? OptionalNumber(string? text, string name) =>
        string.IsNullOrWhiteSpace(text) ? null : Number<int>(text, name);

    /// <summary>Null if nothing was given. Case and hyphens do not matter.</summary>
    public static T? Choice<T>(string? text, string name)
        where T : struct, Enum =>
        text?.Trim().Replace("-", "") is not { } word ? null
        : word.All(char.IsLetter) && Enum.TryParse(word, ignoreCase: true, out T value) ? value
        : throw new InputException($"{name} cannot be {InputException.Quote(text)}. Choose one of {Choices<T>()}.");

    public static string Choices<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetNames<T>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName));

    /// <param name="what">Such as "the key".</param>
    public static string Name(string? text, string what, int longest) =>
        text?.Trim() is { Length: > 0 } name && name.Length <= longest && !name.Any(char.IsControl)
            ? name
            : throw new InputException($"Give {what} a name of 1 to {longest} printable characters.");

    // Whatever stands between groups of three digits only groups them, except that 1.000 is also a way to write 1.
    private static string WithoutGrouping(string text, string name) =>
        !Grouped().IsMatch(text) ? text
        : text.Count('.') == 1
            ? throw new InputException(
                $"{name} cannot be {InputException.Quote(text)}, as the point may mark thousands or decimals. Leave it out."
            )
        : string.Concat(text.Where(char.IsAsciiDigit));

    [GeneratedRegex(@"^\s*[1-9][0-9]{0,2}([,.'\s][0-9]{3})+\s*$")]
    private static partial Regex Grouped();
}
