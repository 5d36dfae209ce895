using LoadForecast.Platform.Retention;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Registry;

public partial class RetentionForm(RetentionStore retention)
{
    private const string Runs = "Runs";
    private const string Forecasts = "Issued forecasts";
    private const string Artifacts = "Stored models";

    private Draft? _draft;

    protected override async Task OnInitializedAsync() => _draft = new(await ReadAsync());

    private async Task<StoredFields> ReadAsync()
    {
        RetentionPolicy policy = await retention.GetAsync(Caller, State.Portfolio.Id, CancellationToken.None);
        return new(
            policy.Stamp,
            new Dictionary<string, string>
            {
                [Runs] = $"{policy.RunDays}",
                [Forecasts] = $"{policy.ForecastDays}",
                [Artifacts] = $"{policy.ArtifactDays}",
            }
        );
    }

    private int? Days(string label) => DaysField.Optional(label, _draft![label]);

    private Task SaveAsync() =>
        _draft!.SaveAsync(
            seen =>
                retention.SetAsync(
                    Caller,
                    State.Portfolio.Id,
                    Days(Runs),
                    Days(Forecasts),
                    Days(Artifacts),
                    CancellationToken.None,
                    seen
                ),
            ReadAsync
        );
}
