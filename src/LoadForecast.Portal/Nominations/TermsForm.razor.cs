using LoadForecast.Core;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Nominations;

public partial class TermsForm(NominationEditor editor, NominationStore nominations)
{
    private const string QuantileLabel = "Nominate";
    private const string RivalLabel = "Blend in";
    private const string ShareLabel = "Its share in %";

    private Draft _draft = null!;

    [Parameter, EditorRequired]
    public required Platform.Registry.Deployment Deployment { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<string> Rivals { get; set; }

    // The chosen rival stays a choice even if it is no longer listed.
    private IEnumerable<(string, string)> RivalChoices =>
        Rivals.Append(_draft[RivalLabel]).Prepend("").Distinct().Select(name => (name, name == "" ? "No rival" : name));

    protected override void OnInitialized() => _draft = new(FieldsOf(Deployment.ReadTerms()));

    private static StoredFields FieldsOf(NominationTerms terms) =>
        new(
            terms.Stamp,
            new Dictionary<string, string>
            {
                [QuantileLabel] = terms.Quantile,
                [RivalLabel] = terms.Rival ?? "",
                [ShareLabel] = terms.Rival is null ? "" : $"{100 * terms.RivalShare:0.####}",
            }
        );

    private Task SaveAsync()
    {
        var terms = new NominationTerms
        {
            Quantile = _draft[QuantileLabel],
            Rival = _draft[RivalLabel],
            RivalShare = Typed.Number<double>(_draft[ShareLabel].TrimEnd('%', ' '), "The share") / 100,
        };
        return _draft.SaveAsync(
            seen => editor.SetTermsAsync(Caller, Deployment.Id, terms, CancellationToken.None, seen),
            async () => FieldsOf(await nominations.TermsAsync(Caller, Deployment.Id, CancellationToken.None))
        );
    }
}
