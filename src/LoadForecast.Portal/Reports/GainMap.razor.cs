using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Reports;

public partial class GainMap
{
    // A gain or loss of this many percent gets the full colour. Any stronger, and the figure on it would be hard to read.
    private const double Full = 25,
        Strongest = 45;

    private static readonly Dictionary<ResultOrder, string> Orders = new()
    {
        [ResultOrder.LargestError] = "Largest error",
        [ResultOrder.LargestGain] = "Largest gain",
        [ResultOrder.SmallestGain] = "Smallest gain",
        [ResultOrder.LargestPercentError] = "Largest error in percent",
        [ResultOrder.Id] = "Meter id",
    };

    protected override ResultQuery Query =>
        new(
            Focus.Entry.Id,
            State["search"] ?? "",
            UrlState.Choice<ResultOrder>(State["order"]),
            UrlState.Number(State["page"], 1),
            PageSize: 15
        );

    // Paper cannot scroll sideways.
    private IReadOnlyList<ScoredEntry> Columns => State.Tab == ReportTab.Print ? State.Charted : Report.Ranked;

    private static string? Shade(double? gain)
    {
        if (gain is not { } known)
        {
            return null;
        }

        string colour = Look.ColourOf(known > 0 ? 0 : 1);
        double strength = Strongest * Math.Min(Math.Abs(known) / Full, 1);
        return $"background: color-mix(in srgb, {colour} {strength:0}%, var(--surface))";
    }
}
