using LoadForecast.Core;
using LoadForecast.Core.Backtests;
using LoadForecast.Core.Modelling;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using Microsoft.AspNetCore.Components;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Portal.Runs;

public partial class NewRunPage(
    PortfolioBook portfolios,
    RunLauncher launcher,
    ModelCatalogue catalogue,
    NavigationManager navigation
)
{
    private readonly ModelChoice[] _choices =
    [
        .. catalogue.Models.Select(model => new ModelChoice(model)
        {
            IsChosen = model.Id is ModelCatalogue.Baseline or ModelCatalogue.Default,
        }),
    ];
    private PortfolioView? _view;
    private Horizon _horizon = Horizon.Day;
    private string? _name,
        _trainFrom,
        _testFrom,
        _testTo,
        _delayHours = "0",
        _seed = "0",
        _error;
    private bool _starting;

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => false;

    private IEnumerable<ModelChoice> Offered => _choices.Where(choice => choice.Model.Horizons.Contains(_horizon));

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        Caller.TenantToAnalyse();
        bool isNew = _view?.Portfolio.Id != Id;
        _view = await portfolios.GetAsync(Caller, Id, cancellation);
        if (isNew && _view.Data is { FirstDay: { } first, LastDay: { } last } && first < last)
        {
            var split = Split.Choose(LocalDate.FromDateOnly(first), LocalDate.FromDateOnly(last));
            (_trainFrom, _testFrom, _testTo) = (
                LocalDatePattern.Iso.Format(split.TrainFrom),
                LocalDatePattern.Iso.Format(split.TestFrom),
                LocalDatePattern.Iso.Format(split.TestTo)
            );
        }
    }

    private async Task StartAsync()
    {
        // A double click can arrive before the browser has disabled the button.
        if (_starting)
        {
            return;
        }

        _starting = true;
        try
        {
            var request = new RunRequest(
                _horizon,
                [.. Offered.Where(choice => choice.IsChosen).Select(choice => new EntryRequest(choice.Model.Id, choice.Settings))]
            )
            {
                Name = _name,
                DelayHours = Typed.Number<double>(_delayHours, "The data delay"),
                Seed = Typed.Number<int>(_seed, "The seed"),
                TrainFrom = Typed.Date(_trainFrom, "Train from"),
                TestFrom = Typed.Date(_testFrom, "Test from"),
                TestTo = Typed.Date(_testTo, "Test to"),
            };
            navigation.NavigateTo($"runs/{await launcher.StartAsync(Caller, Id, request, CancellationToken.None)}");
        }
        catch (InputException fault)
        {
            (_error, _starting) = (fault.Message, false);
        }
    }
}
