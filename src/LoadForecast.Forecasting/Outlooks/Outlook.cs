using LoadForecast.Core;

namespace LoadForecast.Forecasting.Outlooks;

/// <summary>The energy and the peaks of the months ahead. It names no meter.</summary>
/// <param name="Terms">With nothing left open.</param>
/// <param name="KnownUntil">The last local day of the readings that it knew.</param>
/// <param name="Past">The latest months before it.</param>
/// <param name="Notes">What it had to assume.</param>
public sealed record Outlook(
    OutlookTerms Terms,
    DateOnly KnownUntil,
    IReadOnlyList<PeriodFigures> Figures,
    IReadOnlyList<PastMonth> Past,
    IReadOnlyList<string> Notes
)
{
    private static readonly StoredFormat Format = new("outlook", "LFOL", 1);

    public static Outlook Load(byte[] bytes) => Format.ReadJson<Outlook>(bytes);

    public byte[] Save() => Format.WriteJson(this);

    public string[] SegmentNames() => [.. Figures.Select(figures => figures.Segment).OfType<string>().Distinct()];

    public string[] ScenarioNames() => [Scenario.Base, .. Terms.Scenarios.Select(scenario => scenario.Name)];

    /// <param name="segment">Null for the whole book.</param>
    public PeriodFigures[] By(PeriodKind kind, string? segment = null, string scenario = Scenario.Base) =>
        [.. Figures.Where(figures => (figures.Kind, figures.Segment, figures.Scenario) == (kind, segment, scenario))];
}
