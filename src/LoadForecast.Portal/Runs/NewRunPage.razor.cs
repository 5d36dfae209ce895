using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Runs;

public partial class NewRunPage(
    RunPlanner planner,
    RunLauncher launcher,
    RunReports reports,
    PortfolioStore portfolios,
    NavigationManager navigation
)
{
    private RunForm? _form;
    private PortfolioView? _portfolio;
    private string? _obstacle,
        _refusal;
    private bool _starting;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Template { get; set; }

    /// <summary>The id of a run whose settings to start from.</summary>
    [SupplyParameterFromQuery]
    public string? Clone { get; set; }

    protected override bool IsLive => false;

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (_form?.Inputs.Portfolio.Id == Id)
        {
            return;
        }

        try
        {
            var form = new RunForm(await planner.SurveyAsync(Caller, Id, cancellation));
            IReadOnlyList<RunTemplate> templates = form.Inputs.Catalogue.Templates;
            if (Guid.TryParse(Clone, out Guid run))
            {
                form.Copy((await reports.GetAsync(Caller, run, cancellation)).Request);
            }
            else
            {
                form.Start(templates.FirstOrDefault(template => template.Id == Template, templates[0]));
            }

            (_form, _obstacle, _portfolio) = (form, null, await portfolios.GetAsync(Caller, Id, cancellation));
        }
        catch (InputException fault)
        {
            _obstacle = fault.Message;
        }
    }

    // A refusal is shown until the next change.
    protected override void OnAfterRender(bool firstRender) => _refusal = null;

    private static (RunPreview?, string? Error) Preview(RunForm form)
    {
        try
        {
            return (form.Inputs.Preview(form.ToRequest()), null);
        }
        catch (InputException fault)
        {
            return (null, fault.Message);
        }
    }

    // A run takes the channel of the latest data when it starts, so the form keeps what was typed.
    private async Task ChannelChosenAsync() => _portfolio = await portfolios.GetAsync(Caller, Id, CancellationToken.None);

    private void Choose(RunTemplate template)
    {
        _form!.Start(template);
        navigation.Set(("template", template.Id), ("clone", null));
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
            RunRequest request = _form!.ToRequest();
            bool statesGateClosure = _form.Conditions.AsksForGateClosure(request.Horizon);
            Guid run = await launcher.StartAsync(Caller, Id, request, CancellationToken.None);

            // Someone may have stated it since this form was opened.
            if (
                statesGateClosure
                && await portfolios.GetAsync(Caller, Id, CancellationToken.None) is { Portfolio.GateClosure: null }
            )
            {
                await portfolios.SetGateClosureAsync(Caller, Id, request.IssueTime, CancellationToken.None);
            }

            navigation.NavigateTo($"runs/{run}");
        }
        catch (InputException fault)
        {
            (_refusal, _starting) = (fault.Message, false);
        }
    }
}
