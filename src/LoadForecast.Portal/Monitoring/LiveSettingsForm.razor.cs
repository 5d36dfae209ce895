using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Platform.Registry;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Monitoring;

public partial class LiveSettingsForm(ModelRegistry registry, Promotions promotions)
{
    private const string Yes = "yes";
    private const string No = "no";
    private const string TimeLabel = "Daily forecast at";
    private const string StaleLabel = "Days that readings may be late";
    private const string EveryLabel = "Days between retrainings";
    private const string TrialLabel = "Days of a trial";
    private const string UploadLabel = "Forecast after each upload";
    private const string DriftLabel = "Retrain on drift";
    private const string WinnerLabel = "A challenger that wins";

    private static readonly (string, string)[] YesOrNo = [(Yes, "Yes"), (No, "No")];

    private Draft _draft = null!;

    [Parameter, EditorRequired]
    public required Deployment Deployment { get; set; }

    // Only once: the page reloads while jobs run, and that must not undo what is being typed.
    protected override void OnInitialized() => _draft = new(FieldsOf(Deployment));

    private static StoredFields FieldsOf(Deployment stored) =>
        new(
            stored.Stamp,
            new Dictionary<string, string>
            {
                [TimeLabel] = $"{stored.Settings.ForecastAt:HH:mm}",
                [UploadLabel] = stored.Settings.ForecastsOnUpload ? Yes : No,
                [StaleLabel] = $"{stored.Settings.StaleAfterDays}",
                [EveryLabel] = $"{stored.Settings.RetrainEveryDays}",
                [DriftLabel] = stored.Settings.RetrainsOnDrift ? Yes : No,
                [TrialLabel] = $"{stored.Settings.TrialDays}",
                [WinnerLabel] = stored.Settings.PromotesWinners ? Yes : No,
            }
        );

    private static TimeOnly TimeOf(string typed) =>
        TimeOnly.TryParseExact(typed.Trim(), "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly time)
            ? time
            : throw new InputException($"'{TimeLabel}' takes a time such as 06:00, but has {InputException.Quote(typed)}.");

    private async Task<StoredFields> ReadAsync() =>
        FieldsOf(
            (await registry.DeploymentsAsync(Caller, State.Portfolio.Id, CancellationToken.None))
                .Single(view => view.Deployment.Id == Deployment.Id)
                .Deployment
        );

    private Task SaveAsync()
    {
        var settings = new LiveSettings
        {
            ForecastAt = _draft[TimeLabel].Trim() == "" ? null : TimeOf(_draft[TimeLabel]),
            ForecastsOnUpload = _draft[UploadLabel] == Yes,
            StaleAfterDays = DaysField.Required(StaleLabel, _draft[StaleLabel]),
            RetrainEveryDays = DaysField.Optional(EveryLabel, _draft[EveryLabel]),
            RetrainsOnDrift = _draft[DriftLabel] == Yes,
            TrialDays = DaysField.Required(TrialLabel, _draft[TrialLabel]),
            PromotesWinners = _draft[WinnerLabel] == Yes,
        };
        return _draft.SaveAsync(
            seen => promotions.ConfigureAsync(Caller, Deployment.Id, settings, CancellationToken.None, seen),
            ReadAsync
        );
    }
}
