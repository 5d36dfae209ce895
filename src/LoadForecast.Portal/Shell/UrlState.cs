using System.Globalization;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

/// <summary>Keeps a page's state in its query string. Pages take the values as text, so that a mangled link still opens.</summary>
public static class UrlState
{
    /// <summary>The current address with some values changed. Null or empty removes one.</summary>
    public static string With(this NavigationManager navigation, params (string Name, object? Value)[] changes) =>
        navigation.GetUriWithQueryParameters(changes.ToDictionary(change => change.Name, change => (object?)Text(change.Value)));

    /// <summary>Changes the view without adding to the history, so that Back leaves the page.</summary>
    public static void Set(this NavigationManager navigation, params (string Name, object? Value)[] changes) =>
        navigation.NavigateTo(navigation.With(changes), replace: true);

    public static int Number(string? text, int otherwise) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : otherwise;

    public static T Choice<T>(string? text, T otherwise = default)
        where T : struct, Enum =>
        Enum.GetValues<T>()
            .FirstOrDefault(choice => choice.ToString().Equals(text, StringComparison.OrdinalIgnoreCase), otherwise);

    private static string? Text(object? value) =>
        value switch
        {
            null or "" => null,
            Enum choice => choice.ToString().ToLowerInvariant(),
            DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
