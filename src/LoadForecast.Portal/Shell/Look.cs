using MudBlazor;

namespace LoadForecast.Portal.Shell;

internal static class Look
{
    public const string ActualColour = "#1b2733";

    // Okabe and Ito's palette, darkened where it was too pale for thin lines. Colour-blind readers can tell these apart.
    private static readonly string[] EntryColours =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#b5508a",
        "#c48a00",
        "#3aa3de",
        "#6b5bd2",
        "#7a7a7a",
    ];

    public static MudTheme Theme { get; } =
        new()
        {
            PaletteLight = new PaletteLight
            {
                Primary = "#0b6b63",
                Info = "#1c64b0",
                Success = "#1d7a46",
                Warning = "#9a5b00",
                Error = "#b3261e",
                Background = "#f4f6f8",
                TextPrimary = "#1b2733",
                TextSecondary = "#55626f",
            },
            LayoutProperties = new LayoutProperties { DefaultBorderRadius = "6px" },
            Typography = new Typography
            {
                Default = new DefaultTypography
                {
                    FontFamily = ["system-ui", "Segoe UI", "Roboto", "Helvetica", "Arial", "sans-serif"],
                },
                Button = new ButtonTypography { TextTransform = "none", FontWeight = "600" },
            },
        };

    public static string ColourOf(int entryPosition) => EntryColours[entryPosition % EntryColours.Length];
}
