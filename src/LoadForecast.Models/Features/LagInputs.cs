using LoadForecast.Core.Options;
using LoadForecast.Core.Time;

namespace LoadForecast.Models.Features;

/// <summary>A flat row of inputs for a step: earlier readings, oldest first, and the clock if wanted.</summary>
/// <param name="SameTimeOfDay">Whether the readings are a day apart, rather than a step.</param>
internal sealed record LagInputs(int Lags, bool SameTimeOfDay, bool WithClock)
{
    public static readonly OptionSpec<int> Lookback = OptionSpec.Integer(
        "lookback",
        6,
        1,
        336,
        "Latest readings that the model sees."
    );

    public static readonly OptionSpec<bool> Clock = OptionSpec
        .Boolean("clock", true, "Also show the model the time of day, and whether it is a day off.")
        .With(true, paper: false);

    public int Count => Lags + (WithClock ? 3 : 0);

    public static LagInputs OfRecentSteps(ModelOptions options) =>
        new(options.Get(Lookback), SameTimeOfDay: false, options.IsOn(Clock));

    public int Memory(LocalCalendar calendar) => SameTimeOfDay ? (Lags + 1) * calendar.StepsPerDay : Lags;

    public void Encode(LoadView view, int step, Span<float> row)
    {
        for (int lag = 1; lag <= Lags; lag++)
        {
            row[Lags - lag] = view.Filled(SameTimeOfDay ? view.Calendar.DaysEarlier(step, lag) : step - lag);
        }

        if (WithClock)
        {
            LocalStep local = view.Calendar[step];
            (row[Lags], row[Lags + 1]) = MathF.SinCos(MathF.Tau * local.Slot / view.Calendar.StepsPerDay);
            row[Lags + 2] = local.IsDayOff ? 1 : 0;
        }
    }

    public float[] Row(Target target)
    {
        var row = new float[Count];
        Encode(target.View, target.Step, row);
        return row;
    }
}
