using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Groupings;

public partial class GroupingForm(GroupingStore groupings, NavigationManager navigation)
{
    private static readonly (GroupingKind Kind, string Name, string Help)[] Methods =
    [
        (GroupingKind.KMeans, "k-means", "Meters with similar daily profiles share a model."),
        (GroupingKind.Random, "Random pools", "A mix in each pool. More data for each model, which curbs overfitting."),
        (
            GroupingKind.Consistency,
            "Consistency bands",
            "Regular meters apart from erratic ones, by their share of outlier days."
        ),
        (GroupingKind.Attribute, "An attribute", "What you already know of the customers, such as their tariff."),
    ];

    private readonly Attempt _attempt = new();
    private GroupingKind _kind = GroupingKind.KMeans;
    private ProfileKind _profile;
    private string? _size;
    private string? _attribute;
    private DateOnly? _lastDay;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    /// <summary>The portfolio's latest version, which has readings.</summary>
    [Parameter, EditorRequired]
    public required DataVersion Data { get; set; }

    [Parameter, EditorRequired]
    public required IReadOnlyList<string> Attributes { get; set; }

    /// <summary>A grouping whose settings to start from.</summary>
    [Parameter]
    public SavedGrouping? Like { get; set; }

    private DateOnly SafeLastDay => GroupingStore.DefaultLastDay(Data.FirstDay!.Value, Data.LastDay!.Value);

    private (string Label, string Help) SizeField =>
        _kind switch
        {
            GroupingKind.KMeans => ("Number of clusters, K", "Leave it empty to try 2 to 10 and take the best."),
            GroupingKind.Random => ("Meters in a pool", "Pools come out even, at about this size."),
            _ => ("Number of bands", "Each gets about as many meters."),
        };

    // Only once: the page reloads while jobs run, and that must not undo what is being typed.
    protected override void OnInitialized()
    {
        _lastDay = Like?.LastDay ?? SafeLastDay;
        if (Like is not null)
        {
            (_kind, _size, _profile, _attribute) = (Like.Kind, $"{Like.Size}", Like.Profile, Like.Attribute);
        }
    }

    protected override void OnParametersSet() =>
        _attribute = Attributes.Contains(_attribute) || Attributes is [] ? _attribute : Attributes[0];

    private void Choose(GroupingKind kind) =>
        (_kind, _size) = (kind, kind == GroupingKind.KMeans ? "" : GroupingRule.SizeOption(kind)?.Default);

    private async Task PreviewAsync()
    {
        var rule = new GroupingRule(_kind, ReadSize(), _profile, _kind == GroupingKind.Attribute ? _attribute ?? "" : "");
        Guid id = await groupings.DraftAsync(Caller, Data.PortfolioId, rule, _lastDay, CancellationToken.None);

        // The new draft replaces this one, so Back should not return to it.
        navigation.NavigateTo(Addresses.OfGrouping(Data.PortfolioId, id), replace: Like is not null);
    }

    private int? ReadSize() =>
        GroupingRule.SizeOption(_kind) is not { } option
            ? null
            : option.Normalise(string.IsNullOrWhiteSpace(_size) ? OptionSpec.Auto : _size) switch
            {
                null => throw new InputException($"{SizeField.Label}: give {option.Range}."),
                OptionSpec.Auto => null,
                var number => int.Parse(number, CultureInfo.InvariantCulture),
            };
}
