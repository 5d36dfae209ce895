using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using LoadForecast.Core;

namespace LoadForecast.Forecasting.Contract;

public enum HorizonUnit
{
    Interval,
    Hour,
    Day,
    Month,
    Year,
}

/// <summary>
/// The length of a forecast's span: the next interval, some hours, some local days, a month or a year. Origins lie one unit apart, and each unit of
/// the span is a <i>lead</i> with its own scores and calibration.
/// </summary>
[JsonConverter(typeof(Converter))]
public readonly record struct Horizon(HorizonUnit Unit, int Count)
{
    public const int MostHours = 14 * 24;
    public const int MostDays = 92;

    public static readonly string Choices =
        $"next, day, month, year, hours from 1h to {MostHours}h, or days from 1d to {MostDays}d";

    private static readonly string Remedy = $"Choose {Choices}.";

    public static Horizon Next { get; } = new(HorizonUnit.Interval, 1);

    public static Horizon Day { get; } = Days(1);

    public static Horizon Month { get; } = new(HorizonUnit.Month, 1);

    public static Horizon Year { get; } = new(HorizonUnit.Year, 1);

    public bool IsInDays => Unit == HorizonUnit.Day;

    /// <summary>Whether it is a month or a year, which no weather forecast reaches.</summary>
    public bool IsLong => Unit is HorizonUnit.Month or HorizonUnit.Year;

    public static Horizon Hours(int count) => new(HorizonUnit.Hour, count);

    public static Horizon Days(int count) => new(HorizonUnit.Day, count);

    /// <summary>Reads <c>next</c>, <c>day</c>, <c>month</c>, <c>year</c>, or the likes of <c>4h</c> and <c>7d</c>.</summary>
    public static Horizon Parse(string text) =>
        TryParse(text) ?? throw new InputException($"Unknown horizon {InputException.Quote(text)}. {Remedy}");

    public static Horizon? TryParse(string? text) =>
        text?.Trim().ToLowerInvariant() switch
        {
            "next" => Next,
            "day" => Day,
            "month" => Month,
            "year" => Year,
            [.. var digits, 'h'] when Number(digits) is >= 1 and <= MostHours and var hours => Hours(hours),
            [.. var digits, 'd'] when Number(digits) is >= 1 and <= MostDays and var days => Days(days),
            _ => null,
        };

    /// <summary>"Day 3" or "Hour 1", for a lead that is counted from 0.</summary>
    public string NameOfLead(int lead) => $"{Unit} {lead + 1}";

    public override string ToString() =>
        this == Next ? "next"
        : this == Day ? "day"
        : this == Month ? "month"
        : this == Year ? "year"
        : $"{Count}{(IsInDays ? 'd' : 'h')}";

    private static int Number(string digits) =>
        int.TryParse(digits, NumberStyles.AllowTrailingWhite, CultureInfo.InvariantCulture, out int number) ? number : 0;

    public sealed class Converter : JsonConverter<Horizon>
    {
        public override Horizon Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            TryParse(reader.TokenType == JsonTokenType.String ? reader.GetString() : null) ?? throw new JsonException(Remedy);

        public override void Write(Utf8JsonWriter writer, Horizon value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
