namespace LoadForecast.Forecasting.Books;

/// <summary>What is expected of a segment's customers beyond their contracts.</summary>
/// <param name="Segment">Null for all that have no plan of their own.</param>
/// <param name="RenewalPercent">The chance that a contract is renewed for a year when it ends.</param>
/// <param name="GrowthPercent">By how much new customers enlarge the segment in a year. It may be negative.</param>
public sealed record SegmentPlan(string? Segment = null, double RenewalPercent = 0, double GrowthPercent = 0)
{
    /// <summary>The one among some that holds for a segment.</summary>
    public static SegmentPlan For(string? segment, IReadOnlyList<SegmentPlan> plans) =>
        plans.FirstOrDefault(plan => plan.Segment == segment) ?? plans.FirstOrDefault(plan => plan.Segment is null) ?? new();

    public string InWords() =>
        $"{Segment ?? "By default"}: {RenewalPercent:0.##}% renew, and growth is {GrowthPercent:0.##}% a year";
}
