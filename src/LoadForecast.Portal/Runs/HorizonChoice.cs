using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Runs;

/// <summary>The run form's horizon: one of the usual ones, or a number of days or hours as it was typed.</summary>
public sealed class HorizonChoice
{
    private const string Days = "days";
    private const string Hours = "hours";

    private static readonly Horizon[] Usual =
    [
        Horizon.Day,
        Horizon.Days(7),
        Horizon.Hours(4),
        Horizon.Next,
        Horizon.Month,
        Horizon.Year,
    ];

    public static IReadOnlyList<(string Value, string Text)> Choices { get; } =
    [
        .. Usual.Select(horizon => (horizon.ToString(), horizon.InWords())),
        (Days, "Another number of days"),
        (Hours, "Another number of hours"),
    ];

    /// <summary>One of the <see cref="Choices"/>.</summary>
    public string Chosen { get; set; } = Horizon.Day.ToString();

    public string Count { get; set; } = "2";

    public bool AsksForCount => Chosen is Days or Hours;

    public int MostCount => Chosen == Days ? Horizon.MostDays : Horizon.MostHours;

    /// <summary>While the number makes no sense, a horizon of the chosen unit, so that the rest of the form keeps its shape.</summary>
    public Horizon Shown => Parsed ?? (Chosen == Hours ? Horizon.Hours(1) : Horizon.Day);

    private Horizon? Parsed => Horizon.TryParse(AsksForCount ? $"{Count}{Chosen[0]}" : Chosen);

    public void Set(Horizon horizon) =>
        (Chosen, Count) = Usual.Contains(horizon)
            ? (horizon.ToString(), Count)
            : (horizon.IsInDays ? Days : Hours, horizon.Count.ToString(CultureInfo.InvariantCulture));

    public Horizon Read() =>
        Parsed
        ?? throw new InputException(
            $"The number of {Chosen} cannot be {InputException.Quote(Count)}. Give a whole number from 1 to {MostCount}."
        );
}
