using LoadForecast.Platform.Nominations;

namespace LoadForecast.Portal.Nominations;

public partial class OverridesCard
{
    private static string BasisOf(EventOffer offer) =>
        offer.Measured == 0
            ? "By the ranking's estimates."
            : $"By earlier events for {offer.Measured:N0} of them, and by the ranking's estimates for any others.";

    private string HistoryOf(NominationOverride change)
    {
        string made = $"By {change.CreatedBy} on {View.Clock(change.CreatedAt)}";
        return change.WithdrawnAt is { } at ? $"{made}, withdrawn by {change.WithdrawnBy} on {View.Clock(at)}" : made;
    }

    private Task WithdrawAsync(NominationOverride change) =>
        ActAsync(() => Editor.WithdrawAsync(Caller, View.Deployment.Id, change.Id, CancellationToken.None));

    private Task AllowForAsync(EventOffer offer) =>
        ActAsync(() => Editor.AllowForAsync(Caller, View.Deployment.Id, View.Day, offer.EventId, CancellationToken.None));
}
