using System.Globalization;
using LoadForecast.Core;

namespace LoadForecast.Portal.Registry;

internal static class DaysField
{
    /// <summary>Null for a field that was left blank.</summary>
    public static int? Optional(string label, string typed) => typed.Trim() == "" ? null : Required(label, typed);

    public static int Required(string label, string typed) =>
        int.TryParse(typed, CultureInfo.InvariantCulture, out int days)
            ? days
            : throw new InputException($"'{label}' takes a whole number of days, but has {InputException.Quote(typed)}.");
}
