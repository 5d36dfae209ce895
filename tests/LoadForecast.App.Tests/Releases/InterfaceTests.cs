using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LoadForecast.App.Tests.Api;
using LoadForecast.Platform.Jobs;
using Microsoft.Extensions.Configuration;

namespace LoadForecast.App.Tests.Releases;

/// <summary>A program that was written against a release works with every later one.</summary>
public class InterfaceTests(Server server) : IClassFixture<Server>
{
    private const string NamesFile = "names.txt",
        ApiFile = "openapi.json";

    private static readonly Lazy<Task<Dictionary<string, string>>> Help = new(() => HelpBelowAsync(""));

    public static TheoryData<string> Releases { get; } = [.. Release.Versions];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_commands_options_models_settings_and_messages_are_still_there(string version) =>
        Assert.Empty(File.ReadLines(new Release(version).PathOf(NamesFile)).Except(await NamesAsync()));

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_routes_are_still_there_and_ask_for_nothing_more(string version)
    {
        JsonNode then = JsonNode.Parse(File.ReadAllText(new Release(version).PathOf(ApiFile)))!,
            now = await ApiAsync();

        Assert.All(JsonFacts.Of(then).Except(JsonFacts.Of(now)).Where(fact => !IsWidened(fact, now)), lost =>
            Assert.Matches("^/info|/(summary|description) = ", lost)
        );
        Assert.NotEmpty(Demands(then, then));
        Assert.Empty(Demands(now, then).Except(Demands(then, then)));
    }

    [Fact]
    public async Task Each_commands_help_has_an_example_of_it() =>
        Assert.All((await Help.Value).Skip(1), command => Assert.Contains($"Example: loadforecast {command.Key}", command.Value));

    [Fact]
    public async Task The_program_says_which_release_it_is() =>
        Assert.StartsWith(Release.Current.Version, (await Processes.RunAsync(Processes.LoadForecast, "--version")).Output);

    [Fact(Explicit = true)]
    public async Task Record_this_release()
    {
        Release.Current.Write(NamesFile, string.Join('\n', await NamesAsync()));
        Release.Current.Write(ApiFile, (await ApiAsync()).ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
    }

    // What 0.1.0 accepted is still accepted, but the document says it in another way.
    private static bool IsWidened(string fact, JsonNode now)
    {
        const string Horizon = "/components/schemas/Horizon/enum[]",
            Delay = "/components/schemas/NewRun/properties/delayHours";
        JsonNode schemas = now["components"]!["schemas"]!;
        return fact.Split(" = ") switch
        {
            [Horizon, var value] => Regex.IsMatch(value.Trim('"'), (string)schemas["Horizon"]!["pattern"]!),

            // A delay that is left out now comes from the portfolio, and is 0 only for one without a gate closure.
            [$"{Delay}/type", "\"number\""] or [$"{Delay}/default", "0"] => JsonFacts
                .Of(now)
                .Contains($"{Delay}/type[] = \"number\""),
            _ => false,
        };
    }

    // The parameters and the fields of a body that a document requires, in the operations that an earlier one had.
    private static IEnumerable<string> Demands(JsonNode document, JsonNode earlier) =>
        from path in earlier["paths"]!.AsObject()
        from method in path.Value!.AsObject()
        let operation = document["paths"]![path.Key]![method.Key]!
        from fact in JsonFacts
            .Of(operation["parameters"])
            .Concat(
                Regex
                    .Matches($"{operation["requestBody"]}", @"schemas/(\w+)")
                    .SelectMany(name => JsonFacts.Of(document["components"]!["schemas"]![name.Groups[1].Value]))
            )
        where fact.Contains("/required", StringComparison.Ordinal)
        select $"{method.Key} {path.Key} {fact}";

    private static async Task<IEnumerable<string>> NamesAsync()
    {
        IEnumerable<string> commands =
            from command in await Help.Value
            from option in Regex.Matches(command.Value, @"(?<=^  (-\S+, )*)--[a-z-]+", RegexOptions.Multiline)
            select $"loadforecast {command.Key} {option}".Replace("  ", " ");
        IEnumerable<string> models =
            from model in JsonNode.Parse((await Processes.RunAsync(Processes.LoadForecast, "models", "--json")).Output)!.AsArray()
            from part in model!["horizons"]!.AsArray().Select(horizon => $"horizon {horizon}").Concat(OptionsOf(model))
            select $"model {model["id"]} {part}";
        IEnumerable<string> settings = new ConfigurationBuilder()
            .AddJsonFile(Path.Combine(Processes.Repository, "appsettings.template.json"))
            .Build()
            .AsEnumerable()
            .Select(setting => $"setting {setting.Key}");
        IEnumerable<string> messages = typeof(JobMessage)
            .GetProperties()
            .Select(field => $"message {typeof(JobMessage)}.{field.Name} {field.PropertyType}");
        return [.. commands.Concat(models).Concat(settings).Concat(messages).Order(StringComparer.Ordinal)];
    }

    private static IEnumerable<string> OptionsOf(JsonNode model) =>
        from option in model["options"]!.AsArray()
        from choice in option!["choices"]!.AsArray().Select(choice => $"={choice}").DefaultIfEmpty("")
        select $"option {option["name"]}{choice}";

    private static async Task<Dictionary<string, string>> HelpBelowAsync(string command)
    {
        string[] words = command.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string text = (await Processes.RunAsync(Processes.LoadForecast, [.. words, "--help"])).Output;
        Dictionary<string, string> help = new() { [command] = text };
        foreach (Match below in Regex.Matches(text, @"(?<=\nCommands:(?s:.*)\n  )[a-z-]+"))
        {
            help = help.Concat(await HelpBelowAsync($"{command} {below}".Trim())).ToDictionary();
        }

        return help;
    }

    // Without the server's own address.
    private async Task<JsonNode> ApiAsync()
    {
        JsonNode document = (await new Client(server.Url, key: null).DoAsync("GET /../../openapi/v1.json")).Json;
        document.AsObject().Remove("servers");
        return document;
    }
}
