using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Releases;

internal static class JsonFacts
{
    /// <summary>Each value after its path. A later document keeps to an earlier one if it has all its facts, whatever it adds.</summary>
    public static IEnumerable<string> Of(JsonNode? node, string path = "") =>
        node switch
        {
            JsonObject parts => parts.SelectMany(part => Of(part.Value, $"{path}/{part.Key}")),
            JsonArray items => items.SelectMany(item => Of(item, $"{path}[{NameOf(item)}]")),
            _ => [$"{path} = {node?.ToJsonString()}"],
        };

    // An item is known by its id or name, so that a list may grow at either end.
    private static JsonNode? NameOf(JsonNode? item) =>
        item is JsonObject parts ? parts["id"] ?? parts["meterId"] ?? parts["name"] ?? parts["timestamp"] : null;
}
