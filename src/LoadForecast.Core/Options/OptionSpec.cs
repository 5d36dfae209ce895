using System.Globalization;

namespace LoadForecast.Core.Options;

public enum OptionType
{
    Integer,
    Number,
    Boolean,
    Choice,
    Text,
}

/// <summary>One option of a model. Forms, <c>--set</c>, validation and the reference all come from this.</summary>
public sealed record OptionSpec(string Name, OptionType Type, string Default, string Help)
{
    public const string Auto = "auto";

    /// <summary>The published setting, where it differs from the default. <c>preset=paper</c> selects it.</summary>
    public string? Paper { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    /// <summary>Whether a number may be left to the data with <c>auto</c>.</summary>
    public bool AllowsAuto { get; init; }

    /// <summary>Whether forms show it at once, rather than among the advanced options.</summary>
    public bool IsBasic { get; init; }

    /// <summary>The value that another option must have for this one to count, if any.</summary>
    public (string Option, string Value)? OnlyWith { get; init; }

    /// <summary>The values that are allowed, in words.</summary>
    public string Range =>
        Type switch
        {
            OptionType.Integer => $"a whole number from {Format(Min!)} to {Format(Max!)}",
            OptionType.Number => $"a number from {Format(Min!)} to {Format(Max!)}",
            OptionType.Boolean => "true or false",
            OptionType.Choice => $"one of {string.Join(", ", Choices)}",
            _ => "any text",
        } + (AllowsAuto ? $", or {Auto}" : "");

    public static OptionSpec Integer(string name, int value, int min, int max, string help) =>
        new(name, OptionType.Integer, Format(value), help) { Min = min, Max = max };

    public static OptionSpec Number(string name, double value, double min, double max, string help) =>
        new(name, OptionType.Number, Format(value), help) { Min = min, Max = max };

    public static OptionSpec Boolean(string name, bool value, string help) => new(name, OptionType.Boolean, Format(value), help);

    /// <summary>The first choice is the default.</summary>
    public static OptionSpec Choice(string name, string[] choices, string help) =>
        new(name, OptionType.Choice, choices[0], help) { Choices = choices };

    /// <summary>The same option with another default, and with the published setting if there is one.</summary>
    public OptionSpec With(object value, object? paper = null) =>
        this with
        {
            Default = Format(value),
            Paper = paper is null || Format(paper) == Format(value) ? null : Format(paper),
        };

    public OptionSpec Basic() => this with { IsBasic = true };

    /// <summary>A basic option that counts only when another has some value.</summary>
    public OptionSpec BasicWith(OptionSpec other, string value) => Basic() with { OnlyWith = (other.Name, value) };

    /// <summary>Whether this option has any effect, given the values of the others by their names.</summary>
    public bool Counts(Func<string, string?> valueOf) => OnlyWith is not var (other, value) || valueOf(other) == value;

    public string ValueIn(string? preset) => (preset == "paper" ? Paper : null) ?? Default;

    /// <summary>The value in its standard spelling, or null if this option does not allow it.</summary>
    public string? Normalise(string text)
    {
        string value = text.Trim().ToLowerInvariant();
        return Type switch
        {
            _ when AllowsAuto && value == Auto => value,
            OptionType.Integer
                when int.TryParse(value, CultureInfo.InvariantCulture, out int whole) && whole >= Min && whole <= Max => Format(
                whole
            ),
            OptionType.Number
                when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    && number >= Min
                    && number <= Max => Format(number),
            OptionType.Boolean when value is "true" or "false" => value,
            OptionType.Choice when Choices.Contains(value) => value,
            OptionType.Text => value,
            _ => null,
        };
    }

    private static string Format(object value) =>
        value is double number
            ? number.ToString("0.###############", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture)!.ToLowerInvariant();
}
