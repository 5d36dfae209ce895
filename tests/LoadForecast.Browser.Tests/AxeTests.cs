using Microsoft.Playwright;

namespace LoadForecast.Browser.Tests;

public class AxeTests
{
    [Fact]
    public async Task The_check_finds_a_nameless_button_and_text_that_is_faint_in_one_theme()
    {
        IPage page = await SharedChromium.NewPageAsync("http://127.0.0.1");
        await using IBrowserContext context = page.Context;
        await page.SetContentAsync(
            """
            <html lang="en"><title>Faults</title>
            <style>[data-theme=dark] .night, [data-theme=light] .day { color: #ddd; }</style>
            <main><p class="night">Faint at night</p><p class="day">Faint by day</p><button></button></main>
            """
        );

        string[] findings = await Axe.FindingsAsync(page);

        Assert.Collection(
            findings,
            finding => Assert.StartsWith("dark theme, button-name: <button>", finding),
            finding => Assert.StartsWith("dark theme, color-contrast: <p class=\"night\">", finding),
            finding => Assert.StartsWith("light theme, button-name: <button>", finding),
            finding => Assert.StartsWith("light theme, color-contrast: <p class=\"day\">", finding)
        );
    }
}
