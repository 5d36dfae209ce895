namespace LoadForecast.Core.Quality;

/// <summary>Steps at which every meter's readings are held back.</summary>
/// <param name="ReleasedAt">As <see cref="Hold.ReleasedAt"/>.</param>
public sealed record SuspectSteps(StepRange Range, HoldReason Reason, int? ReleasedAt = null);

/// <summary>All that the judgement of one meter needs to know of the others. It is small, and names no meter.</summary>
/// <param name="Drops">Where meters that carry a noticeable share of the load read next to nothing.</param>
/// <param name="Surges">Where many meters read far too much.</param>
/// <param name="Widespread">Where many meters are suspect at once, as after a bad file.</param>
/// <param name="WrongTotals">Where the total is far too high, or has the wrong sign.</param>
/// <param name="End">The step after the last reading whose date is plausible, or null if there is none.</param>
public sealed record PortfolioSigns(
    StepRange[] Drops,
    StepRange[] Surges,
    StepRange[] Widespread,
    SuspectSteps[] Misdated,
    SuspectSteps[] WrongTotals,
    int? End
)
{
    /// <summary>For looking at a meter apart from its portfolio.</summary>
    public static PortfolioSigns None { get; } = new([], [], [], [], [], null);

    /// <summary>All that the judgement of the readings before a step rests on.</summary>
    public PortfolioSigns Before(int end)
    {
        StepRange[] Cut(IEnumerable<StepRange> ranges) => [.. ranges.Within(new StepRange(int.MinValue, end))];
        SuspectSteps[] CutAll(SuspectSteps[] all) =>
            [.. all.SelectMany(steps => Cut([steps.Range]), (steps, range) => steps with { Range = range })];
        return new PortfolioSigns(Cut(Drops), Cut(Surges), Cut(Widespread), CutAll(Misdated), CutAll(WrongTotals), End: null);
    }
}
