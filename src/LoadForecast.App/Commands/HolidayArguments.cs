using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.App.Commands;

/// <summary>The values of <c>--holidays</c>: files, region codes and dates, which add up.</summary>
internal static partial class HolidayArguments
{
    public const string Name = "--holidays";

    public static IReadOnlyList<LocalDate> Resolve(IEnumerable<string> values, ReadingOptions options) =>
        [.. values.SelectMany(value => Days(value, options))];

    // A value goes by its shape, so that a slip in it gets the message for what was meant.
    private static IEnumerable<LocalDate> Days(string value, ReadingOptions options) =>
        File.Exists(value) ? InputFiles.Read(value, options, HolidayFile.Read)
        : LikeADate().IsMatch(value) ? [Typed.Date(value, Name)!.Value]
        : value.AsSpan().ContainsAny('.', '/', '\\') ? InputFiles.Read(value, options, HolidayFile.Read)
        : HolidayRegion.Named(value).Days;

    [GeneratedRegex(@"^\d[-\d./, ]*$")]
    private static partial Regex LikeADate();
}
