using System.Text.Json.Nodes;
using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Runs;

public partial class NewRunPage(
    RunPlanner planner,
    RunLauncher launcher,
    RunReports reports,
    PortfolioStore portfolios,
    NavigationManager navigation,
    IJSRuntime browser
)
{
    private readonly Attempt _starting = new();
    private RunForm? _form;
    private KeptRunForm? _kept;
    private PortfolioView? _portfolio;
    private RunRequest? _original;
    private JsonNode? _sent;
    private string? _obstacle;
    private bool _isRestored;
    private bool _hasLeft;

    [Parameter]
    public Guid Id { get; set; }

    [SupplyParameterFromQuery]
    public string? Template { get; set; }

    /// <summary>The id of a run whose settings to start from.</summary>
    [SupplyParameterFromQuery]
    public string? Clone { get; set; }

    /// <summary>The id of a saved grouping for the entries to use.</summary>
    [SupplyParameterFromQuery]
    public string? Grouping { get; set; }

    protected override bool IsLive => false;

    private string Origin => $"{Caller.Name}|{Template}|{Clone}|{Grouping}";

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        if (_form?.Inputs.Portfolio.Id == Id)
        {
            return;
        }

        try
        {
            RunForm form = await NewFormAsync(cancellation);
            KeptRunForm kept = new(browser, Id);
            _isRestored = await kept.RestoreAsync(form, Origin, cancellation);
            (_form, _kept, _obstacle, _portfolio) = (form, kept, null, await portfolios.GetAsync(Caller, Id, cancellation));
        }
        catch (InputException fault)
        {
            _obstacle = fault.Message;
        }
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        try
        {
            await (_kept?.KeepAsync(_form!, Origin) ?? Task.CompletedTask);
        }
        catch (Exception gone) when (gone is JSDisconnectedException or OperationCanceledException)
        {
            // The browser has left, and keeps what it had.
        }
    }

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

    private async Task<RunForm> NewFormAsync(CancellationToken cancellation)
    {
        var form = new RunForm(await planner.SurveyAsync(Caller, Id, cancellation));
        if (Guid.TryParse(Clone, out Guid id))
        {
            RunView cloned = await reports.GetAsync(Caller, id, cancellation);
            _original = cloned.Request;
            bool endsAsThen = await planner.LastDayOfAsync(Caller, cloned.Run, cancellation) == form.Inputs.Data.LastDay;
            form.Copy(endsAsThen && _original.TestFrom > form.Inputs.FirstDay ? _original : form.OnLatestDays(_original));
            return form;
        }

        IReadOnlyList<RunTemplate> templates = form.Inputs.Catalogue.Templates;
        form.Grouping = form.Inputs.Groupings.FirstOrDefault(saved => $"{saved.Id}" == Grouping)?.Name ?? "";
        form.Start(templates.FirstOrDefault(template => template.Id == Template, templates[0]));
        if (form.Grouping != "")
        {
            form.FitToGrouping();
        }

        return form;
    }

    // A refusal is shown until the next change.
    private string? RefusalOf(RunForm form) =>
        _starting.Error is { } error && JsonNode.DeepEquals(_sent, KeptRunForm.Write(form)) ? error : null;

    private async Task StartAfreshAsync()
    {
        await _kept!.ForgetAsync();
        _form = null;
        await ReloadAsync();
    }

    private async Task LeaveAsync(string address)
    {
        _hasLeft = true;
        await _kept!.ForgetAsync();
        navigation.NavigateTo(address);
    }

    private Task StartAsync() => _hasLeft ? Task.CompletedTask : _starting.RunAsync(LaunchAsync);

    private async Task LaunchAsync()
    {
        _sent = KeptRunForm.Write(_form!);
        RunRequest request = _form!.ToRequest();
        bool statesGateClosure = _form.Conditions.AsksForGateClosure(request.Horizon);
        Guid run = await launcher.StartAsync(Caller, Id, request, CancellationToken.None);

        // Someone may have stated it since this form was opened.
        if (statesGateClosure && await portfolios.GetAsync(Caller, Id, CancellationToken.None) is { Portfolio.GateClosure: null })
        {
            await portfolios.SetGateClosureAsync(Caller, Id, request.IssueTime, CancellationToken.None);
        }

        await LeaveAsync($"runs/{run}");
    }
}
