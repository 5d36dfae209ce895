using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using MudBlazor;

namespace LoadForecast.Portal.Shell;

/// <summary>Colours are CSS variables, which theme.css sets for each theme. They work in markup and in charts alike.</summary>
public static class Look
{
    public const string ActualColour = "var(--ink)";
    public const string BrandColour = "var(--brand)";
    public const string SolarColour = "var(--series-4)";

    /// <summary>For the baseline, and for reference lines.</summary>
    public const string NeutralColour = "var(--series-neutral)";

    private const int SeriesColours = 12;

    public static MudTheme Theme { get; } =
        new()
        {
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

    /// <summary>For series that are told apart by their order, such as groups.</summary>
    public static string ColourOf(int position) => $"var(--series-{position % SeriesColours})";

    /// <summary>
    /// The colours of a run's entries, given their models in order. A model has the same colour in every run,
    /// unless an earlier entry has taken it: then it gets the next that is free.
    /// </summary>
    public static IReadOnlyList<string> ColoursOf(IEnumerable<string> models)
    {
        List<string> colours = [];
        foreach (string model in models)
        {
            int own = model == ModelCatalogue.Default ? 0 : 1 + (Seeds.For(0, model) % (SeriesColours - 1));
            IEnumerable<string> choices = Enumerable.Range(own, SeriesColours).Select(ColourOf);
            choices = model == ModelCatalogue.Baseline ? choices.Prepend(NeutralColour) : choices;
            colours.Add(choices.MinBy(choice => colours.Count(taken => taken == choice))!);
        }

        return colours;
    }
}
