using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Forecasting.Books;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Outlooks;

public partial class OutlookForm(OutlookStore outlooks, NavigationManager navigation)
{
    private readonly Attempt _starting = new();
    private IReadOnlyDictionary<string, string[]> _attributes = new Dictionary<string, string[]>();
    private OutlookTerms _like = new();
    private PlanDraft[] _plans = [];
    private List<ScenarioDraft> _scenarios = [];
    private string _name = "";
    private string _from = "";
    private string _months = "";
    private string _peak = "";
    private string _attribute = "";

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    /// <summary>The last day of the readings.</summary>
    [Parameter, EditorRequired]
    public DateOnly? LastDay { get; set; }

    /// <summary>An outlook whose terms to start from.</summary>
    [Parameter]
    public IssuedOutlook? Like { get; set; }

    private string[] SegmentNames => _attributes.GetValueOrDefault(_attribute, []);

    private IEnumerable<(string, string)> AttributeChoices => _attributes.Keys.Select(name => (name, name)).Prepend(("", "None"));

    private IEnumerable<(string, string)> SegmentChoices =>
        SegmentNames.Select(name => (name, name)).Prepend(("", "The whole book"));

    private (string, Scenario)[] Starts =>
        [
            ("A cold winter", new("Cold winter", WinterC: -2)),
            ("A past year's weather", new("A past year", WeatherYear: LastDay?.AddDays(1).Year - 1)),
            ("Customers gained or lost", new("Customers lost", CustomersPercent: -20)),
            ("More rooftop solar", new("More solar", SolarKw: 100)),
        ];

    // Only once: the page reloads while jobs run, and that must not undo what is being typed.
    protected override Task OnInitializedAsync() =>
        _starting.RunAsync(async () =>
        {
            _like = Like?.ReadTerms() ?? _like;
            (_months, _peak, _scenarios) = (
                $"{_like.Months}",
                _like.Peak,
                [.. _like.Scenarios.Select(scenario => new ScenarioDraft(scenario))]
            );
            if (Like is { DataVersion: null })
            {
                // It has failed or is still being made, so this is another try at the same months.
                _from = $"{Like.FirstDay:yyyy-MM}";
            }

            _attributes = await outlooks.SegmentsAsync(Caller, PortfolioId, CancellationToken.None);
            Divide(
                (_like.Segments ?? MeterAttributes.Segment) is var attribute && _attributes.ContainsKey(attribute)
                    ? attribute
                    : ""
            );
        });

    private void Divide(string attribute)
    {
        _attribute = attribute;
        _plans =
        [
            .. from segment in SegmentNames.DefaultIfEmpty()
            let plan = SegmentPlan.For(segment, _like.Plans)
            select new PlanDraft(segment)
            {
                Renewal = ScenarioDraft.Written(plan.RenewalPercent),
                Growth = ScenarioDraft.Written(plan.GrowthPercent),
            },
        ];

        // A scenario of a segment that is gone must not quietly become one of the whole book.
        _scenarios.RemoveAll(scenario => scenario.Segment != "" && !SegmentNames.Contains(scenario.Segment));
    }

    private async Task StartAsync()
    {
        var terms = new OutlookTerms
        {
            From = Month.Parse(_from, "The first month"),
            Months = Typed.OptionalNumber(_months, "The number of months") ?? OutlookTerms.UsualMonths,
            Segments = _attribute,
            Peak = _peak,
            Plans = [.. _plans.Select(plan => plan.Read()).Where(plan => plan is not { RenewalPercent: 0, GrowthPercent: 0 })],
            Scenarios = [.. _scenarios.Select(scenario => scenario.Read())],
        };
        navigation.NavigateTo(
            Addresses.OfOutlook(PortfolioId, await outlooks.StartAsync(Caller, PortfolioId, _name, terms, CancellationToken.None))
        );
    }

    private sealed class PlanDraft(string? segment)
    {
        public string? Segment => segment;

        public required string Renewal { get; set; }

        public required string Growth { get; set; }

        public SegmentPlan Read() =>
            new(
                segment,
                Typed.Number<double>(Renewal.TrimEnd(' ', '%'), "The renewal"),
                Typed.Number<double>(Growth.TrimEnd(' ', '%'), "The growth")
            );
    }
}
