using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Storage;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Groupings;

/// <summary>The groups' sizes and load shapes, as many at a time as lines can be told apart.</summary>
public partial class GroupShapes(NavigationManager navigation)
{
    private const int GroupsAtOnce = 10;

    private (GroupingStudy, int, ProfileKind)? _drawn;
    private XyData? _workingDays;
    private XyData? _daysOff;
    private BarData? _silhouettes;

    [Parameter, EditorRequired]
    public required GroupingStudy Study { get; set; }

    [Parameter]
    public int Page { get; set; }

    [Parameter]
    public ProfileKind Shown { get; set; }

    private Paging Paging => new(Study.Grouping.Groups.Count, GroupsAtOnce, Page);

    // The silhouette favours such a split, though it leaves the bulk of the meters undivided.
    private bool IsLopsided => Study.Grouping.Groups.Max(group => group.Meters.Count) >= 0.9 * Study.Profiles.Count;

    protected override void OnParametersSet()
    {
        if (_drawn != (Study, Page, Shown))
        {
            _drawn = (Study, Page, Shown);
            (_workingDays, _daysOff, _silhouettes) = (Shapes(..24), Shapes(24..), Silhouettes());
        }
    }

    private XyData Shapes(Range hours) =>
        DayCharts.OverTheDay(
            Shown == ProfileKind.Shape ? "Times the meter's mean" : "kW per meter",
            from shown in Paging.Of(Study.Grouping.Groups.Index())
            let profile = Study.MeanProfile(shown.Item, Shown)
            where profile is not null
            select DayCharts.Line(shown.Item.Name, Look.ColourOf(shown.Index), profile[hours])
        );

    private BarData? Silhouettes() =>
        Study.Silhouettes is []
            ? null
            : new BarData(
                "Silhouette",
                [.. Study.Silhouettes.Select(at => $"{at.Clusters}")],
                [
                    new BarSeries(
                        "Silhouette",
                        Look.BrandColour,
                        [.. Study.Silhouettes.Select(at => ChartData.OrGap(at.Silhouette))]
                    ),
                ]
            )
            {
                CategoryTitle = "Number of clusters, K",
                CategoryColours =
                [
                    .. Study.Silhouettes.Select(at =>
                        at.Clusters == Study.Grouping.Groups.Count ? Look.BrandColour : Look.NeutralColour
                    ),
                ],
            };
}
