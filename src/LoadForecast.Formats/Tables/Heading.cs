using System.Text.RegularExpressions;

namespace LoadForecast.Formats.Tables;

/// <summary>The parts of a heading that change from one download to the next, and the id in it that does not.</summary>
internal static partial class Heading
{
    private const int LongestText = 300;

    /// <summary>"Load (kWh)" of "Load (97.43 kWh)".</summary>
    public static string WithoutTotal(string text) =>
        text.Length <= LongestText && text.Contains("wh", StringComparison.OrdinalIgnoreCase) ? Total().Replace(text, "") : text;

    /// <summary>"Depot" of "Depot (13.05.2024 - 15.05.2024)".</summary>
    public static string WithoutPeriod(string text) =>
        text.Length is > 20 and <= LongestText ? Period().Replace(text, "").Trim() : text;

    /// <summary>The id of a metering point in it, unless it has several.</summary>
    public static string? SupplyPointIn(string text) =>
        text.Length is >= 14 and <= LongestText
        && Word().Matches(text).Select(word => word.Value).Where(IsSupplyPoint).Distinct().ToArray() is [var only]
            ? only
            : null;

    /// <summary>Whether it is as long as the markets' ids of metering points, and longer than customers' numbers and product codes.</summary>
    public static bool IsSupplyPoint(string cell) => SupplyPoint().IsMatch(cell);

    // A power of ten is a factor, and no total.
    [GeneratedRegex(
        @"(?<=[(\[:=]\s*)(\p{L}+:?\s+(?=\d))?(?!(10+|0[.,]0*1|1[,. ']000)\s*[kKM]?W)\d[\d.,' \u00a0]*(?=[kKM]?W[hH]\b)"
    )]
    private static partial Regex Total();

    [GeneratedRegex(@"[\s,_-]*[(\[]?\d{1,4}[-./]\d\d?[-./]\d{2,4}\s*(-|–|\p{L}{1,5})\s*\d{1,4}[-./]\d\d?[-./]\d{2,4}[)\]]?")]
    private static partial Regex Period();

    [GeneratedRegex("[A-Za-z0-9]{14,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"^'?([0-9]{17,18}|[A-Z]{2}[0-9]{11}[A-Z0-9]{7,20}|IT[0-9]{3}E[0-9]{8,9})$")]
    private static partial Regex SupplyPoint();
}
