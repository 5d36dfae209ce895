using AngleSharp.Dom;
using Bunit;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Worker;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;

namespace LoadForecast.Portal.Tests;

/// <summary>The pages of runs on the real platform and worker, without a browser.</summary>
public abstract class RunPagesTest : TestPlatform
{
    protected static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    protected static string AddressIn(BunitContext context) => context.Services.GetRequiredService<NavigationManager>().Uri;

    protected static IElement Field(IRenderedComponent<IComponent> page, string label) =>
        page.Find($"[id='{page.FindAll("label").Single(element => element.TextContent.Trim() == label).GetAttribute("for")}']");

    protected static Task SetAsync(IRenderedComponent<IComponent> page, string label, string value) =>
        page.InvokeAsync(() =>
            Field(page, label) is var field && field.HasAttribute("blazor:onchange")
                ? field.ChangeAsync(value)
                : field.InputAsync(value)
        );

    /// <summary>Presses the first button whose name starts with the text.</summary>
    protected static Task PressAsync(IRenderedComponent<IComponent> page, string name) =>
        page.InvokeAsync(() =>
            page.FindAll("button")
                .First(button =>
                    (button.GetAttribute("aria-label") ?? button.TextContent).Trim().StartsWith(name, StringComparison.Ordinal)
                )
                .ClickAsync()
        );

    /// <summary>Submits the form that has this field.</summary>
    protected static async Task SaveAsync(IRenderedComponent<IComponent> page, string label, string value)
    {
        await SetAsync(page, label, value);
        await page.InvokeAsync(() => Field(page, label).Closest("form")!.SubmitAsync());
    }

    protected static async Task<IRenderedComponent<IComponent>> OpenAsync<T>(
        BunitContext context,
        Caller caller,
        Guid id,
        string query = ""
    )
        where T : IComponent
    {
        context.Services.GetRequiredService<NavigationManager>().NavigateTo($"page?{query}");
        IRenderedComponent<T> page = context.Render<T>(parameters => parameters.AddCascadingValue(caller).TryAdd("Id", id));
        await page.WaitForElementAsync("h1", Patience);
        return (IRenderedComponent<IComponent>)page;
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    protected Task<IReadOnlyList<RunView>> RunsAsync() => Get<RunReports>().ListAsync(Analyst, null, 10, Token);

    protected BunitContext NewContext()
    {
        var context = new BunitContext();
        context.JSInterop.Mode = JSRuntimeMode.Loose;
        context.Services.AddMudServices(mud => mud.PopoverOptions.CheckForPopoverProvider = false);
        context.Services.AddFallbackServiceProvider(Services);
        return context;
    }
}
