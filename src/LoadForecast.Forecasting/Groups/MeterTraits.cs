using LoadForecast.Forecasting.Views;

namespace LoadForecast.Forecasting.Groups;

/// <summary>The little that grouping needs of a meter, so that a portfolio can be grouped without all its readings in memory.</summary>
/// <param name="Profile">Its <see cref="LoadProfile"/> in kWh, or empty if that is not needed or it has no readings.</param>
public sealed record MeterTraits(string Id, IReadOnlyDictionary<string, string> Attributes, double[] Profile, double OutlierShare)
{
    /// <summary>Works out only what this kind of grouping looks at, and the profile too if that is to be shown.</summary>
    public static MeterTraits For(GroupingKind kind, MeterHistory meter, bool showsProfile = false) =>
        new(
            meter.Id,
            meter.Attributes,
            (showsProfile || kind == GroupingKind.KMeans) && !meter.Load.IsEmpty ? LoadProfile.Of(meter, ProfileKind.Load) : [],
            kind == GroupingKind.Consistency ? Consistency.Of(meter).OutlierShare : 0
        );
}
