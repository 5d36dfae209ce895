using LoadForecast.Core;
using LoadForecast.Core.Options;
using static LoadForecast.DemandResponse.Baselines.MatchingOptions;

namespace LoadForecast.DemandResponse.Baselines;

/// <summary>A named way to make baselines. The markets' presets have not been checked against their rule books.</summary>
/// <param name="Version">Rises whenever a default or the procedure changes.</param>
public sealed record BaselineMethod(string Id, int Version, string Summary, IReadOnlyList<OptionSpec> Options)
{
    /// <summary>Stands for whichever method the placebo test favours.</summary>
    public const string Recommended = "recommended";

    private static readonly OptionSpec[] AroundTheEvent =
    [
        BeforeTo.With(2),
        AfterFrom.With(2),
        AfterTo.With(4),
        LeastRatio.With(0.71),
        MostRatio.With(1.4),
    ];

    public static BaselineMethod Pjm { get; } =
        new(
            "pjm-4-of-5",
            1,
            "The highest four of the last five like days, moved by the difference in the hours before the event.",
            With(
                DayTypes.With(DayTypeCount.Three),
                Days.With(5),
                Keep.With(4),
                Fewest.With(4),
                OffDays.With(3),
                OffKeep.With(2),
                OffFewest.With(2),
                LowUsage.With(0.25),
                FillWithEvents.With(true),
                Adjustment.With(AdjustmentKind.Additive)
            )
        );

    public static BaselineMethod TenInTen { get; } =
        new("caiso-10-in-10", 1, "The last ten like days, scaled by up to 20% to the hours before the event.", With());

    public static BaselineMethod FiveInTen { get; } =
        new(
            "caiso-5-in-10",
            1,
            "The highest five of the last ten like days, scaled to the hours before and after the event.",
            With([
                Keep.With(5),
                OffDays.With(5),
                OffKeep.With(3),
                OffFewest.With(3),
                OffWeights.With("0.5,0.3,0.2"),
                .. AroundTheEvent,
            ])
        );

    public static BaselineMethod Aemo { get; } =
        new(
            "aemo-10-of-10",
            1,
            "The last ten like days within 50, scaled by up to 20% to the hours before the event.",
            With(LookBack.With(50))
        );

    public static BaselineMethod WeatherMatch { get; } =
        new(
            "weather-match",
            1,
            "The four like days of the last 90 with the nearest temperature, scaled to the hours before and after the event.",
            With([
                LookBack.With(90),
                Days.With(90),
                Keep.With(4),
                Fewest.With(4),
                OffDays.With(90),
                Pick.With(DayPick.Temperature),
                .. AroundTheEvent,
            ])
        );

    public static BaselineMethod Controls { get; } =
        new("control-group", 1, "The mean load of the customers who were not called.", ControlGroup.Options);

    public static BaselineMethod Model { get; } =
        new("model", 1, "A forecast from the event's start, fitted to the customer's own days.", ModelBaseline.Options);

    public static IReadOnlyList<BaselineMethod> All { get; } = [Pjm, TenInTen, FiveInTen, Aemo, WeatherMatch, Controls, Model];

    public static BaselineMethod Named(string id) =>
        All.FirstOrDefault(method => method.Id == id)
        ?? throw new InputException(
            $"Unknown baseline {InputException.Quote(id)}. Choose from {string.Join(", ", All.Select(method => method.Id))}, or {Recommended}."
        );

    /// <summary>The methods to try for a choice, which may be <see cref="Recommended"/>.</summary>
    public static IReadOnlyList<BaselineMethod> For(string choice) => choice == Recommended ? All : [Named(choice)];
}
