using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models.Tests.Contract;

public class OptionReferenceTests
{
    private static readonly string Page = Path.Combine(Processes.Repository, "docs/model-options.md");

    [Fact]
    public void The_page_is_current() =>
        Assert.True(
            File.ReadAllText(Page) == Reference(),
            "docs/model-options.md is out of date. Run: dotnet test tests/LoadForecast.Models.Tests --filter Rewrite_the_page -- xUnit.Explicit=on"
        );

    [Fact(Explicit = true)]
    public void Rewrite_the_page() => File.WriteAllText(Page, Reference());

    private static string Reference()
    {
        OptionSpec[] ofAll = [.. new ModelDescriptor("", "", [], learns: false).Options],
            common = [.. new ModelDescriptor("", "", [], learns: true).Options];
        string[] parts =
        [
            "# Model options",
            "This page is generated from the catalogue. Give an option as `--set NAME=VALUE`, in a run's form, or in an entry's `options` in the API.\n"
                + "**Paper** is its value under `preset=paper`, where that differs. [Models](models.md) explains the methods.",
            "## Every model",
            Table(ofAll),
            "## Every model that learns",
            Table(common.Except(ofAll)),
            .. Catalogue.All.Models.SelectMany(model =>
                (string[])
                    [
                        $"## `{model.Id}`",
                        $"{model.Summary} Horizons: {string.Join(", ", model.Horizons.Select(horizon => $"`{horizon}`"))}{(model.ServesAnySpan ? ", and any hours or days" : "")}.",
                        Table(model.Options.Except(common)),
                    ]
            ),
        ];
        return $"{string.Join("\n\n", parts.Where(part => part != ""))}\n";
    }

    private static string Table(IEnumerable<OptionSpec> options)
    {
        string[] rows =
        [
            .. options.Select(option =>
                $"| `{option.Name}` | {option.Default} | {option.Paper} | {option.Range} | {option.Help} |"
            ),
        ];
        return rows is []
            ? ""
            : string.Join('\n', ["| Option | Default | Paper | Values | Meaning |", "|---|---|---|---|---|", .. rows]);
    }
}
