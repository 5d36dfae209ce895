using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using NodaTime;

namespace LoadForecast.App.Commands;

/// <summary>The values of <c>--holidays</c>: files, region codes and dates, which add up.</summary>
internal static partial class HolidayArguments
{
    public const string Name = "--holidays";

    public static IReadOnlyList<LocalDate> Resolve(IEnumerable<string> values) => [.. values.SelectMany(Days)];

    // A value goes by its shape, so that a slip in it gets the message for what was meant.
    private static IEnumerable<LocalDate> Days(string value) =>
        File.Exists(value) ? InputFiles.Read(value, HolidaysCsv.Read)
        : LikeADate().IsMatch(value) ? [Typed.Date(value, Name)!.Value]
        : value.AsSpan().ContainsAny('.', '/', '\\') ? InputFiles.Read(value, HolidaysCsv.Read)
        : HolidayRegion.Named(value).Days;

    [GeneratedRegex(@"^\d[-\d./, ]*$")]
    private static partial Regex LikeADate();
}
