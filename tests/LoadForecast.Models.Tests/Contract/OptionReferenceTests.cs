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
        OptionSpec[] ofAll = [.. new ModelDescriptor("", "", [], learns: false).Options];
        OptionSpec[] common = [.. new ModelDescriptor("", "", [], learns: true).Options];
        OptionSpec[] own =
        [
            .. Catalogue
                .All.Models.SelectMany(model => model.Options)
                .Where(option => !common.Any(each => each.Name == option.Name)),
        ];
        string[] parts =
        [
            "# Model options",
            "Options tune a model, and none has to be set. Give one as `--set NAME=VALUE`, in a run's form, or in an entry's `options` in the API.\n"
                + "`loadforecast models ID` lists a model's options with the values that each allows. This page is generated from the catalogue.",
            "## Every model",
            CommonTable(ofAll),
            "## Every model that learns",
            CommonTable(common.Except(ofAll)),
            "## Each model's own options",
            "These are the defaults. A value in brackets is the published one, which `preset=paper` selects. [Models](models.md) explains the methods.",
            Table(
                ["Model", "Options"],
                from model in Catalogue.All.Models
                let settings = model.Options.Except(common).Select(Setting).ToArray()
                where settings.Length > 0
                select new[] { $"`{model.Id}`", string.Join(", ", settings) }
            ),
            "## What they mean",
            "Where a name has more than one meaning, the models that use each one are listed.",
            Table(
                ["Option", "Meaning"],
                own.Select(option => option.Name)
                    .Distinct()
                    .Order(StringComparer.Ordinal)
                    .Select(name => new[] { $"`{name}`", Meanings(name) })
            ),
        ];
        return $"{string.Join("\n\n", parts)}\n";
    }

    private static string Setting(OptionSpec option) => $"`{option.Name}={option.Default}`{Published(option)}";

    private static string Published(OptionSpec option) => option.Paper is null ? "" : $" ({option.Paper})";

    private static string Meaning(OptionSpec option) =>
        option.Choices.Count == 0
            ? option.Help
            : $"{option.Help} ({string.Join(", ", option.Choices.Select(choice => $"`{choice}`"))})";

    private static string Meanings(string name)
    {
        var uses = Catalogue
            .All.Models.Where(model => model.Option(name) is not null)
            .ToLookup(model => Meaning(model.Option(name)!), model => $"`{model.Id}`");
        return uses.Count == 1
            ? uses.Single().Key
            : string.Join("<br>", uses.Select(use => $"{string.Join(", ", use)}: {use.Key}"));
    }

    private static string CommonTable(IEnumerable<OptionSpec> options) =>
        Table(["Option and default", "Meaning"], options.Select(option => new[] { Setting(option), Meaning(option) }));

    private static string Table(string[] headings, IEnumerable<string[]> rows) =>
        string.Join('\n', [Row(headings), $"|{string.Concat(headings.Select(_ => "---|"))}", .. rows.Select(Row)]);

    private static string Row(string[] cells) => $"| {string.Join(" | ", cells)} |";
}
