using LoadForecast.Core;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace LoadForecast.Portal.Registry;

public partial class VersionComparison
{
    private const int MostLeadsShown = 8;

    [Parameter, EditorRequired]
    public required IReadOnlyList<VersionView> Versions { get; set; }

    private IEnumerable<(string Heading, Func<VersionView, string> Cell)> Rows =>
        [
            ("Tested on", view =>
                $"{Texts.Days(view.Backtest!.From, view.Backtest.To)}, {Wording.Count(view.Backtest.ScoredMeters, "meter")}"
            ),
            .. new[] { ScoreKind.Rmse, ScoreKind.Skill, ScoreKind.Wape, ScoreKind.Cover90 }.Select(kind =>
                Row($"Meters: {kind.TitleAndUnit}", view => kind.Format(view.Backtest!.Meters))
            ),
            .. new[] { ScoreKind.Wape, ScoreKind.Bias }.Select(kind =>
                Row($"Total: {kind.TitleAndUnit}", view => kind.Format(view.Backtest!.Total))
            ),
            .. LeadRows,
            ("Horizon", view => view.Version.Horizon.InWords()),
            ("Issued", view => SpecWords.IssueTime(view.Recipe.Spec)),
            ("Data delay", view => SpecWords.Delay(view.Recipe.Spec)),
            ("Channel", view => ForecastWords.Load(view.Recipe.Spec.Channel)),
            ("Learnt up to", view =>
                $"{State.LocalTime(view.Version.TrainedUntil)}, from data version {view.Version.DataVersion}"
            ),
            .. Versions
                .SelectMany(view => view.Recipe.Options.Keys)
                .Distinct()
                .Where(Differs)
                .Select(name =>
                    Row($"Option: {ModelWords.Option(name)}", view =>
                        view.Recipe.Options.TryGetValue(name, out string? value) ? ModelWords.Value(name, value) : "–"
                    )
                ),
            ("Random start", view => $"{view.Recipe.Seed}"),
            ("Made", view => $"{State.LocalTime(view.Version.CreatedAt)} by {view.Version.CreatedBy}"),
            ("Stored model", view =>
                view.Version.PrunedAt is { } at
                    ? $"Removed on {State.LocalTime(at)}"
                    : $"{Math.Ceiling(view.Version.ArtifactBytes / 1024.0):N0} KB"
            ),
            ("Checksum (SHA-256)", view => view.Version.ArtifactChecksum),
        ];

    // Of many leads, some that are evenly spread, with the first and the last.
    private IEnumerable<(string, Func<VersionView, string>)> LeadRows =>
        from horizon in Versions.Select(view => view.Version.Horizon).Where(horizon => horizon.Count > 1).Distinct()
        from lead in Enumerable
            .Range(0, MostLeadsShown)
            .Select(row => row * (horizon.Count - 1) / (MostLeadsShown - 1))
            .Distinct()
        group lead by (horizon.Unit, Lead: lead, Name: horizon.NameOfLead(lead)) into same
        orderby same.Key.Unit, same.Key.Lead
        select Row($"Total: {ScoreKind.Wape.TitleAndUnit}, {same.Key.Name.ToLowerInvariant()}", view =>
            view.Version.Horizon.Unit == same.Key.Unit && view.Backtest!.ByLead.ElementAtOrDefault(same.Key.Lead) is { } scores
                ? ScoreKind.Wape.Format(scores.Total)
                : "–"
        );

    // Of those that have it. An option that only one model has is no difference in how they were set up.
    private bool Differs(string option) =>
        Versions.Select(view => view.Recipe.Options.GetValueOrDefault(option)).OfType<string>().Distinct().Count() > 1;

    private static (string, Func<VersionView, string>) Row(string heading, Func<VersionView, string> cell) => (heading, cell);

    private Task ArchiveOrRestoreAsync(ModelVersion version) =>
        ActAsync(() => Promotions.ArchiveAsync(Caller, version.Id, version.ArchivedAt is null, CancellationToken.None));
}
