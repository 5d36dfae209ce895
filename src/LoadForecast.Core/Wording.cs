namespace LoadForecast.Core;

public static class Wording
{
    /// <summary>"1 meter", "1,200 meters".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    public static string Capital(string text) => $"{char.ToUpperInvariant(text[0])}{text[1..]}";
}
