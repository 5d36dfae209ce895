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

/// <summary>One option of a model, as users type it. Forms, <c>--set</c>, validation and the reference all come from this.</summary>
public abstract record OptionSpec(string Name, OptionType Type, string Default, string Help)
{
    public const string Auto = "auto";

    /// <summary>The published setting, where it differs from the default. <c>preset=paper</c> selects it.</summary>
    public string? Paper { get; private protected init; }

    public double Min { get; init; }

    public double Max { get; init; }

    public IReadOnlyList<string> Choices { get; private init; } = [];

    /// <summary>Whether forms show it at once, rather than among the advanced options.</summary>
    public bool IsBasic { get; private protected init; }

    /// <summary>The value that another option must have for this one to count, if any.</summary>
    public (string Option, string Value)? OnlyWith { get; private protected init; }

    /// <summary>The values that are allowed, in words.</summary>
    public string Range =>
        Type switch
        {
            OptionType.Integer => $"a whole number from {Format(Min)} to {Format(Max)}",
            OptionType.Number => $"a number from {Format(Min)} to {Format(Max)}",
            OptionType.Boolean => "true or false",
            OptionType.Choice => $"one of {string.Join(", ", Choices)}",
            _ => "any text",
        } + (AllowsAuto ? $", or {Auto}" : "");

    private bool AllowsAuto { get; init; }

    public static OptionSpec<int> Integer(string name, int value, int min, int max, string help) =>
        new(name, OptionType.Integer, value, help, ParseInteger) { Min = min, Max = max };

    /// <summary>A whole number that may be left to the data with <c>auto</c>, which is null here.</summary>
    public static OptionSpec<int?> IntegerOrAuto(string name, int? value, int min, int max, string help) =>
        new(name, OptionType.Integer, value, help, text => text == Auto ? null : ParseInteger(text))
        {
            Min = min,
            Max = max,
            AllowsAuto = true,
        };

    public static OptionSpec<double> Number(string name, double value, double min, double max, string help) =>
        new(name, OptionType.Number, value, help, ParseNumber) { Min = min, Max = max };

    /// <summary>A number that may be left to the data with <c>auto</c>, which is null here.</summary>
    public static OptionSpec<double?> NumberOrAuto(string name, double? value, double min, double max, string help) =>
        new(name, OptionType.Number, value, help, text => text == Auto ? null : ParseNumber(text))
        {
            Min = min,
            Max = max,
            AllowsAuto = true,
        };

    public static OptionSpec<bool> Boolean(string name, bool value, string help) =>
        new(name, OptionType.Boolean, value, help, bool.Parse);

    /// <summary>Users type a choice as its name in lower case. The first is the default.</summary>
    public static OptionSpec<T> Choice<T>(string name, T[] choices, string help)
        where T : struct, Enum =>
        new(name, OptionType.Choice, choices[0], help, text => Enum.Parse<T>(text, ignoreCase: true))
        {
            Choices = [.. choices.Select(choice => Format(choice))],
        };

    /// <summary>A choice among all of an enum's values.</summary>
    public static OptionSpec<T> Choice<T>(string name, string help)
        where T : struct, Enum => Choice(name, Enum.GetValues<T>(), help);

    /// <summary>Free text, which is empty by default.</summary>
    public static OptionSpec<string> Text(string name, string help) => new(name, OptionType.Text, "", help, text => text);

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
            OptionType.Integer when int.TryParse(value, CultureInfo.InvariantCulture, out int whole) && IsInRange(whole) =>
                Format(whole),
            OptionType.Number
                when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    && IsInRange(number) => Format(number),
            OptionType.Boolean when value is "true" or "false" => value,
            OptionType.Choice when Choices.Contains(value) => value,
            OptionType.Text => value,
            _ => null,
        };
    }

    private protected static string Format(object? value) =>
        value switch
        {
            null => Auto,
            double number => number.ToString("0.###############", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.ToLowerInvariant(),
        };

    private static int ParseInteger(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static double ParseNumber(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private bool IsInRange(double value) => value >= Min && value <= Max;
}

/// <summary>An option with the type of its value, by which the code reads it.</summary>
public sealed record OptionSpec<T> : OptionSpec
{
    internal OptionSpec(string name, OptionType type, T value, string help, Func<string, T> parse)
        : base(name, type, Format(value), help) => Parse = parse;

    internal Func<string, T> Parse { get; }

    /// <summary>The same option with another default, and no published setting.</summary>
    public OptionSpec<T> With(T value) => With(value, paper: value);

    /// <summary>The same option with another default and published setting.</summary>
    public OptionSpec<T> With(T value, T paper) =>
        this with
        {
            Default = Format(value),
            Paper = Format(paper) == Format(value) ? null : Format(paper),
        };

    public OptionSpec<T> Basic() => this with { IsBasic = true };

    /// <summary>A basic option that counts only when another has some value.</summary>
    public OptionSpec<T> BasicWith<TOther>(OptionSpec<TOther> other, TOther value) =>
        Basic() with
        {
            OnlyWith = (other.Name, Format(value)),
        };
}
