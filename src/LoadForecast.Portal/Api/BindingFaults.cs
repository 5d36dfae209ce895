using System.ComponentModel;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using LoadForecast.Core;
using LoadForecast.Forecasting.Contract;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace LoadForecast.Portal.Api;

/// <summary>Finds what is wrong with a call that the framework could not bind. Its own messages speak of C# types.</summary>
internal static class BindingFaults
{
    public static Encoding EncodingOf(HttpRequest request) =>
        request.GetTypedHeaders().ContentType?.Charset.Value is { } charset ? Encoding.GetEncoding(charset) : Encoding.UTF8;

    public static string? InQuery(HttpContext context) =>
        (context.GetEndpoint()?.Metadata.GetOrderedMetadata<IParameterBindingMetadata>() ?? [])
            .Where(parameter => !context.Request.RouteValues.ContainsKey(parameter.Name))
            .Select(parameter => InQuery(parameter, context.Request.Query[parameter.Name]))
            .FirstOrDefault(fault => fault is not null);

    public static async Task<string?> InBodyAsync(HttpRequest request, Type type)
    {
        string text = "";
        if (request.Body.CanSeek)
        {
            request.Body.Position = 0;
            using var reader = new StreamReader(request.Body, EncodingOf(request), leaveOpen: true);
            text = await reader.ReadToEndAsync(request.HttpContext.RequestAborted);
        }

        if (string.IsNullOrWhiteSpace(text))
        {
            return $"The body is empty. Send {Wanted(type)}, as JSON.";
        }

        try
        {
            using var body = JsonDocument.Parse(text);
            return Faults(body.RootElement, type, path: "").FirstOrDefault()
                ?? "The body has text that is not UTF-8. Save it in that encoding, and send it again.";
        }
        catch (JsonException fault)
        {
            return $"The body is not valid JSON from line {fault.LineNumber + 1}, character {fault.BytePositionInLine + 1}. Check the double quotes, commas and brackets there.";
        }
        catch (InvalidOperationException)
        {
            return "The body has half of a surrogate pair in a text. Send whole characters.";
        }
    }

    private static string? InQuery(IParameterBindingMetadata parameter, string? given)
    {
        Type type = Plain(parameter.ParameterInfo.ParameterType);
        return !parameter.HasTryParse && type != typeof(string) ? null
            : given is null
                ? (parameter.IsOptional ? null : $"The query lacks {parameter.Name}. Add ?{parameter.Name}= with {Wanted(type)}.")
            : given != "" && TypeDescriptor.GetConverter(type).IsValid(given) || type == typeof(string) ? null
            : $"The query's {parameter.Name} cannot be {InputException.Quote(given)}. Give {Wanted(type)}.";
    }

    private static IEnumerable<string> Faults(JsonElement value, Type type, string path)
    {
        JsonTypeInfo info = ApiRoutes.Json.GetTypeInfo(Plain(type));
        return (info.Kind, value.ValueKind) switch
        {
            (JsonTypeInfoKind.Object, JsonValueKind.Object) => FieldFaults(value, info, path),
            (JsonTypeInfoKind.Enumerable, JsonValueKind.Array) => value
                .EnumerateArray()
                .SelectMany((item, index) => IsNull(item) ? [] : Faults(item, info.ElementType!, $"{path}[{index}]")),
            (JsonTypeInfoKind.Dictionary, JsonValueKind.Object) => value
                .EnumerateObject()
                .SelectMany(pair =>
                    IsNull(pair.Value) ? [] : Faults(pair.Value, info.ElementType!, $"{path}[{InputException.Quote(pair.Name)}]")
                ),
            (JsonTypeInfoKind.None, not JsonValueKind.Null) when CanRead(value, info) => [],
            _ => [$"{NameOf(path)} cannot be {InputException.Quote(value.GetRawText())}. Give {Wanted(type)}."],
        };
    }

    private static IEnumerable<string> FieldFaults(JsonElement value, JsonTypeInfo info, string path)
    {
        static bool Names(JsonProperty given, JsonPropertyInfo field) =>
            field.Name.Equals(given.Name, StringComparison.OrdinalIgnoreCase);

        IEnumerable<string> wrong = value
            .EnumerateObject()
            .SelectMany(given =>
                info.Properties.FirstOrDefault(field => Names(given, field)) switch
                {
                    null => [$"{NameOf(path)} has no field {InputException.Quote(given.Name)}. Choose from {FieldsOf(info)}."],
                    { IsSetNullable: true } when IsNull(given.Value) => [],
                    var field => Faults(given.Value, field.PropertyType, $"{path}.{field.Name}"),
                }
            );
        return wrong.Concat(
            from field in info.Properties
            where field.IsRequired && !value.EnumerateObject().Any(given => Names(given, field))
            select $"{NameOf(path)} lacks '{field.Name}'. Add it, as {Wanted(field.PropertyType)}."
        );
    }

    private static bool CanRead(JsonElement value, JsonTypeInfo info)
    {
        try
        {
            value.Deserialize(info);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string Wanted(Type declared)
    {
        Type type = Plain(declared);
        JsonTypeInfo info = ApiRoutes.Json.GetTypeInfo(type);
        return type switch
        {
            { IsEnum: true } =>
                $"one of {string.Join(", ", Enum.GetNames(type).Select(JsonNamingPolicy.KebabCaseLower.ConvertName))}",
            _ when type == typeof(bool) => "true or false",
            _ when type == typeof(int) => "a whole number of up to nine digits, without quotes",
            _ when type == typeof(double) || type == typeof(float) => "a number such as 1.5, without quotes",
            _ when type == typeof(DateOnly) => "a date such as 2025-03-01",
            _ when type == typeof(DateTime) => "a time in UTC such as 2025-03-01T17:00:00Z",
            _ when type == typeof(TimeOnly) => "a time of day such as 06:00",
            _ when type == typeof(Horizon) => Horizon.Choices,
            _ when info.Kind == JsonTypeInfoKind.Enumerable => "a list in square brackets",
            _ when info.Kind == JsonTypeInfoKind.Dictionary => "an object of names and values",
            _ when info.Kind == JsonTypeInfoKind.Object => $"an object with the fields {FieldsOf(info)}",
            _ => "text",
        };
    }

    private static string FieldsOf(JsonTypeInfo info) =>
        string.Join(", ", info.Properties.Where(field => field.Set is not null).Select(field => field.Name));

    private static string NameOf(string path) => path == "" ? "The body" : $"The field {path[1..]}";

    private static bool IsNull(JsonElement value) => value.ValueKind == JsonValueKind.Null;

    private static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;
}
