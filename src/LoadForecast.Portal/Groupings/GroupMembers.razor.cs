using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Groupings;

/// <summary>Lists a grouping's meters, and moves them. Only the row that is being moved lists the groups, as there may be thousands.</summary>
public partial class GroupMembers(GroupingStore groupings, NavigationManager navigation)
{
    private readonly Attempt _attempt = new();
    private (string Meter, int Group)[] _members = [];
    private string[] _names = [];
    private string? _moving;
    private string? _done;
    private string _target = "";
    private NameChoice? _targets;
    private bool _hasOpened;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required SavedGrouping Saved { get; set; }

    [Parameter, EditorRequired]
    public required GroupingStudy Study { get; set; }

    [Parameter]
    public string? Group { get; set; }

    [Parameter]
    public string? Search { get; set; }

    [Parameter, EditorRequired]
    public EventCallback Moved { get; set; }

    private IReadOnlyList<MeterGroup> Groups => Study.Grouping.Groups;

    private bool CanMove => Caller.CanAnalyse && Groups.Count > 1;

    protected override void OnParametersSet()
    {
        _names = [.. Groups.Select(group => group.Name)];
        bool showsAll = !_names.Contains(Group);
        _members =
        [
            .. Groups
                .SelectMany(
                    (group, index) => group.Meters.Where(_ => showsAll || group.Name == Group).Select(meter => (meter, index))
                )
                .Where(member => member.meter.Contains(Search?.Trim() ?? "", StringComparison.OrdinalIgnoreCase))
                .OrderBy(member => member.meter, StringComparer.Ordinal),
        ];
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_hasOpened)
        {
            _hasOpened = false;
            await _targets!.FocusAsync();
        }
    }

    // The points of a sparkline that is ten units high.
    private static string Outline(double[] hours)
    {
        double low = hours.Append(0).Min();
        double high = hours.Append(0).Max();
        double Depth(double load) => high > low ? 10 * (high - load) / (high - low) : 10;
        return string.Join(' ', hours.Select((load, hour) => $"{hour},{Depth(load):0.#}"));
    }

    private Task MoveAsync(string meter, int group)
    {
        if (_moving != meter)
        {
            (_moving, _target, _done, _hasOpened) = (meter, Groups[group].Name, null, true);
            return Task.CompletedTask;
        }

        return _attempt.RunAsync(async () =>
        {
            string target = _target;
            try
            {
                await groupings.MoveAsync(Caller, Saved.Id, meter, target, CancellationToken.None, Saved.GroupsStamp);
            }
            finally
            {
                await Moved.InvokeAsync();
            }

            _moving = null;
            _done = $"{meter} is in {target}.";
        });
    }
}
