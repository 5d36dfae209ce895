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
    private readonly string _dayTypes;
    private readonly DayQuota _working,
        _off;

    public MatchingRules(ModelOptions options)
    {
        _options = options;
        _dayTypes = options.Text(DayTypes);
        _working = Quota(Days, Keep, Fewest, []);
        _off = Quota(OffDays, OffKeep, OffFewest, Weights(options.Text(OffWeights), options.Integer(OffKeep)));
        RequireAtMost(BeforeTo, BeforeFrom);
        RequireAtMost(AfterFrom, AfterTo);
        LookBackDays = options.Integer(LookBack);
        PicksByTemperature = options.Text(Pick) == "temperature";
        LowUsageShare = options.Number(LowUsage);
        FillsWithEvents = options.Boolean(FillWithEvents);
        Adjusts = options.Choice<AdjustmentKind>(Adjustment);
        RatioCaps = (options.Number(LeastRatio), options.Number(MostRatio));
    }

    public int LookBackDays { get; }

    public bool PicksByTemperature { get; }

    public double LowUsageShare { get; }

    public bool FillsWithEvents { get; }

    public AdjustmentKind Adjusts { get; }

    public (double Least, double Most) RatioCaps { get; }

    public DayQuota QuotaFor(DayKind day) => day.IsDayOff && _dayTypes != "one" ? _off : _working;

    public bool AreOfOneType(DayKind a, DayKind b) =>
        _dayTypes switch
        {
            "one" => true,
            "two" => a.IsDayOff == b.IsDayOff,
            _ => a.IsDayOff == b.IsDayOff && IsPlainSaturday(a) == IsPlainSaturday(b),
        };

    /// <summary>The offsets of the adjustment window.</summary>
    public int[] Window(EventDays days)
    {
        int Steps(OptionSpec hours) => days.StepsIn(_options.Number(hours));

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

    private DayQuota Quota(OptionSpec gathered, OptionSpec kept, OptionSpec fewest, double[] weights)
    {
        // Asking for fewer days lowers the other two counts with it.
        int most = _options.Integer(gathered);
        return new DayQuota(most, Math.Min(_options.Integer(kept), most), Math.Min(_options.Integer(fewest), most), weights);
    }

    private void RequireAtMost(OptionSpec smaller, OptionSpec larger)
    {
        if (_options.Number(smaller) > _options.Number(larger))
        {
            throw new InputException($"{smaller.Name} cannot be more than {larger.Name}. Change one of them.");
        }
    }
}
