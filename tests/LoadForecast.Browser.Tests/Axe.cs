using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace LoadForecast.Browser.Tests;

/// <summary>Runs axe in the page itself. Its Playwright package starts another browser process for each check, which is slow.</summary>
public static class Axe
{
    private const string Check = """
        async () => {
            // The themes differ only in colours and in the name of their switch, so the other rules run once.
            const themes = { dark: { runOnly: ["color-contrast", "link-in-text-block", "button-name"] }, light: {} };
            const fades = () => document.getAnimations().filter(animation => animation instanceof CSSTransition);
            const findings = [];
            for (const [theme, options] of Object.entries(themes)) {
                document.documentElement.dataset.theme = theme;

                // Colours fade from one theme to the other, and axe must not measure them on the way.
                while (fades().length) fades().forEach(fade => fade.finish());
                const { violations } = await axe.run({ ...options, resultTypes: ["violations"] });
                for (const { id, nodes } of violations.filter(({ impact }) => impact === "serious" || impact === "critical")) {
                    findings.push(...nodes.map(node => `${theme} theme, ${id}: ${node.html} ${node.any[0]?.message ?? ""}`));
                }
            }
            return findings;
        }
        """;

    private static readonly string Script = new BundledAxeScriptProvider().GetScript();

    /// <summary>What is serious or critical in either theme. It leaves the page in the light one.</summary>
    public static async Task<string[]> FindingsAsync(IPage page)
    {
        if (!await page.EvaluateAsync<bool>("'axe' in window"))
        {
            await page.EvaluateAsync(Script);
        }

        return await page.EvaluateAsync<string[]>(Check);
    }
}
