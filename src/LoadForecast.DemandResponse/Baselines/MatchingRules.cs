using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using static LoadForecast.DemandResponse.Baselines.MatchingOptions;

namespace LoadForecast.DemandResponse.Baselines;

internal enum AdjustmentKind
{
    Ratio,
    Additive,
    None,
}

/// <param name="Weights">Of the days that are kept, newest first. Equal if empty.</param>
internal sealed record DayQuota(int Gathered, int Kept, int Fewest, double[] Weights);

/// <summary>The values of <see cref="MatchingOptions"/>, checked against each other.</summary>
internal sealed class MatchingRules
{
    private readonly ModelOptions _options;
    private readonly DayTypeCount _dayTypes;
    private readonly DayQuota _working;
    private readonly DayQuota _off;

    public MatchingRules(ModelOptions options)
    {
        _options = options;
        _dayTypes = options.Get(DayTypes);
        _working = Quota(Days, Keep, Fewest, []);
        _off = Quota(OffDays, OffKeep, OffFewest, Weights(options.Get(OffWeights), options.Get(OffKeep)));
        RequireAtMost(BeforeTo, BeforeFrom);
        RequireAtMost(AfterFrom, AfterTo);
        LookBackDays = options.Get(LookBack);
        PicksByTemperature = options.Get(Pick) == DayPick.Temperature;
        LowUsageShare = options.Get(LowUsage);
        FillsWithEvents = options.IsOn(FillWithEvents);
        Adjusts = options.Get(Adjustment);
        RatioCaps = (options.Get(LeastRatio), options.Get(MostRatio));
    }

    public int LookBackDays { get; }

    public bool PicksByTemperature { get; }

    public double LowUsageShare { get; }

    public bool FillsWithEvents { get; }

    public AdjustmentKind Adjusts { get; }

    public (double Least, double Most) RatioCaps { get; }

    public DayQuota QuotaFor(DayKind day) => day.IsDayOff && _dayTypes != DayTypeCount.One ? _off : _working;

    public bool AreOfOneType(DayKind a, DayKind b) =>
        _dayTypes switch
        {
            DayTypeCount.One => true,
            DayTypeCount.Two => a.IsDayOff == b.IsDayOff,
            _ => a.IsDayOff == b.IsDayOff && IsPlainSaturday(a) == IsPlainSaturday(b),
        };

    /// <summary>The offsets of the adjustment window.</summary>
    public int[] Window(EventDays days)
    {
        int Steps(OptionSpec<double> hours) => days.StepsIn(_options.Get(hours));

        return Adjusts == AdjustmentKind.None
            ? []
            :
            [
                .. Enumerable.Range(-Steps(BeforeFrom), Steps(BeforeFrom) - Steps(BeforeTo)),
                .. Enumerable.Range(days.Span.Length + Steps(AfterFrom), Steps(AfterTo) - Steps(AfterFrom)),
            ];
    }

    private static bool IsPlainSaturday(DayKind day) => day is { Weekday: 5, IsHoliday: false };

    private static double[] Weights(string text, int kept)
    {
        double[] weights =
        [
            .. text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(part =>
                    double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) ? read : 0
                ),
        ];
        return weights is [] || (weights.Length == kept && weights.All(weight => weight is > 0 and <= 1000))
            ? weights
            : throw new InputException(
                $"{OffWeights.Name} cannot be {InputException.Quote(text)}. Give {Wording.Count(kept, "positive number")} with commas between, or nothing."
            );
    }

    private DayQuota Quota(OptionSpec<int> gathered, OptionSpec<int> kept, OptionSpec<int> fewest, double[] weights)
    {
        // Asking for fewer days lowers the other two counts with it.
        int most = _options.Get(gathered);
        return new DayQuota(most, Math.Min(_options.Get(kept), most), Math.Min(_options.Get(fewest), most), weights);
    }

    private void RequireAtMost(OptionSpec<double> smaller, OptionSpec<double> larger)
    {
        if (_options.Get(smaller) > _options.Get(larger))
        {
            throw new InputException($"{smaller.Name} cannot be more than {larger.Name}. Change one of them.");
        }
    }
}
