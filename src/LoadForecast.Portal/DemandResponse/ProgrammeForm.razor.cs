using LoadForecast.Core.Options;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.DemandResponse;

public partial class ProgrammeForm(ProgrammeStore programmes, NavigationManager navigation)
{
    private static readonly (string Value, string Text)[] Methods =
    [
        (BaselineMethod.Recommended, "The one that does best on ordinary days"),
        .. BaselineMethod.All.Select(method => (method.Id, BaselineWords.Method(method.Id))),
    ];

    private static readonly (string Title, string Summary, (string Key, OptionSpec Option)[] Settings)[] SettingGroups =
    [
        .. BaselineMethod.All.Select(method =>
            (
                BaselineWords.Method(method.Id),
                method.Summary,
                method.Options.Select(option => (BaselineSettings.KeyOf(method, option), option)).ToArray()
            )
        ),
        (
            "Test on ordinary days",
            "Each method is tried on days without events.",
            [.. BaselineSettings.PlaceboOptions.Select(option => (option.Name, option))]
        ),
    ];

    private readonly Attempt _attempt = new();
    private ProgrammeDraft _draft = ProgrammeDraft.New();
    private int _revision;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    /// <summary>The programme to change, if it is not a new one.</summary>
    [Parameter]
    public Programme? Existing { get; set; }

    // Only once: the page reloads while jobs run, and that must not undo what is being typed.
    protected override void OnInitialized()
    {
        if (Existing is not null)
        {
            (_draft, _revision) = (new ProgrammeDraft(Existing.Name, Existing.ReadTerms()), Existing.Revision);
        }
    }

    private static IEnumerable<(string, string)>? ChoicesOf(OptionSpec option) =>
        option.Type switch
        {
            OptionType.Boolean => [("false", "No"), ("true", "Yes")],
            OptionType.Choice => option.Choices.Select(choice => (choice, BaselineWords.Choice(option.Name, choice))),
            _ => null,
        };

    private async Task SaveAsync()
    {
        if (Existing is not null)
        {
            await programmes.UpdateAsync(Caller, Existing.Id, _revision, _draft.Name, _draft.ToTerms(), CancellationToken.None);
        }

        Guid id = Existing?.Id
            ?? await programmes.CreateAsync(Caller, PortfolioId, _draft.Name, _draft.ToTerms(), CancellationToken.None);
        navigation.NavigateTo(ProgrammeAddresses.Of(id));
    }
}
