using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.JSInterop;

namespace LoadForecast.Portal.Runs;

/// <summary>Keeps the run form in its tab's session storage, so that it outlives a reload. A list of meters would not fit in the URL.</summary>
internal sealed class KeptRunForm(IJSRuntime browser, Guid portfolioId)
{
    private const long MostBytes = 5 << 20;

    private readonly string _key = $"new-run-{portfolioId}";
    private string? _kept;

    /// <summary>Every field that can be set, of the form and of its parts.</summary>
    public static JsonObject Write(RunForm form) =>
        new()
        {
            ["form"] = FieldsOf(form),
            ["horizon"] = FieldsOf(form.Horizon),
            ["conditions"] = FieldsOf(form.Conditions),
            ["entries"] = new JsonArray([.. form.Entries.Select(entry => new JsonArray(entry.Model.Id, FieldsOf(entry)))]),
        };

    /// <param name="origin">What the form was opened for. A form that was opened for something else is not brought back.</param>
    /// <returns>Whether there was anything to bring back.</returns>
    public async Task<bool> RestoreAsync(RunForm form, string origin, CancellationToken cancellation)
    {
        await using IJSStreamReference? stored = await browser.InvokeAsync<IJSStreamReference?>("readKept", cancellation, _key);
        await using Stream? json = stored is null ? null : await stored.OpenReadStreamAsync(MostBytes, cancellation);
        JsonNode? kept = json is null ? null : await JsonNode.ParseAsync(json, cancellationToken: cancellation);
        bool isOwn = (string?)kept?["origin"] == origin;
        if (isOwn)
        {
            Fill(form, kept!["form"]!);
            Fill(form.Horizon, kept["horizon"]!);
            Fill(form.Conditions, kept["conditions"]!);
            form.Entries.Clear();
            form.Entries.AddRange(
                from entry in kept["entries"]!.AsArray()
                join model in form.Inputs.Catalogue.Models on (string?)entry[0] equals model.Id
                select Fill(new EntryChoice(model), entry[1]!)
            );
        }

        _kept = TextOf(form, origin);
        return isOwn;
    }

    public async Task KeepAsync(RunForm form, string origin)
    {
        if (_kept is not null && TextOf(form, origin) is var text && text != _kept)
        {
            _kept = text;
            await browser.InvokeVoidAsync("sessionStorage.setItem", _key, text);
        }
    }

    /// <summary>Nothing is kept from then on.</summary>
    public async Task ForgetAsync()
    {
        _kept = null;
        await browser.InvokeVoidAsync("sessionStorage.removeItem", _key);
    }

    private static string TextOf(RunForm form, string origin)
    {
        JsonObject json = Write(form);
        json["origin"] = origin;
        return json.ToJsonString();
    }

    private static IEnumerable<PropertyInfo> Fields(object part) => part.GetType().GetProperties().Where(field => field.CanWrite);

    private static JsonNode FieldsOf(object part) =>
        JsonSerializer.SerializeToNode(Fields(part).ToDictionary(field => field.Name, field => field.GetValue(part)))!;

    private static T Fill<T>(T part, JsonNode kept)
        where T : class
    {
        foreach (PropertyInfo field in Fields(part).Where(field => kept.AsObject().ContainsKey(field.Name)))
        {
            field.SetValue(part, kept[field.Name].Deserialize(field.PropertyType));
        }

        return part;
    }
}
