using Microsoft.Playwright;

namespace LoadForecast.Browser.Tests;

/// <summary>Works a page with keys alone. A control that Tab cannot reach fails the test.</summary>
public sealed class KeyboardUser(IPage page)
{
    private const int MostKeys = 300;

    public Task PressAsync(string button) =>
        UseAsync(page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }), "Enter");

    public Task FollowAsync(string link) =>
        UseAsync(page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First, "Enter");

    /// <summary>Replaces a field's text, or picks the option of a list that starts with it.</summary>
    public async Task TypeAsync(string label, string text)
    {
        await UseAsync(page.GetByLabel(label, new() { Exact = true }), "Control+A");
        await page.Keyboard.TypeAsync(text);
    }

    /// <summary>Tab stops at the radio button that is checked, and the arrows go on from there.</summary>
    public async Task ChooseAsync(string radio)
    {
        ILocator wanted = page.GetByRole(AriaRole.Radio, new() { Name = radio });
        await UseAsync(page.GetByRole(AriaRole.Radio, new() { Checked = true }).First, "Space");
        for (int arrows = 0; !await wanted.IsCheckedAsync(); arrows++)
        {
            Assert.True(arrows < MostKeys, $"The arrows do not reach {radio}.");
            await page.Keyboard.PressAsync("ArrowDown");
        }
    }

    public async Task UseAsync(ILocator control, string key)
    {
        await using IElementHandle target = await control.ElementHandleAsync();
        for (int tabs = 0; ; tabs++)
        {
            // Null once it has the focus.
            string? towards = await target.EvaluateAsync<string?>(
                """
                target => target === document.activeElement ? null
                    : target.compareDocumentPosition(document.activeElement) & Node.DOCUMENT_POSITION_FOLLOWING ? "Shift+Tab" : "Tab"
                """
            );
            await page.Keyboard.PressAsync(towards ?? key);
            if (towards is null)
            {
                return;
            }

            Assert.True(tabs < MostKeys, $"Tab does not reach {control}.");
        }
    }
}
