using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Portal.Api;

/// <summary>What a query string says of a file. A part is null if it says nothing of it.</summary>
internal sealed record UploadOptions(UploadKind? Kind, ReadingOptions? Reading)
{
    private const string KindName = "kind";

    public static NamedOption Layout { get; } = new("layout", "NAME", "A saved layout. Other options go before what it says.");

    public static NamedOption[] All { get; } =
    [new NamedOption(KindName, Typed.Choices<UploadKind>(), "What the file holds."), Layout, .. NamedOptions.All.Values];

    public static async Task<UploadOptions> OfAsync(Call call, LayoutStore layouts)
    {
        ILookup<string, string> query = call.Options([.. All.Select(option => option.Name)]);
        UploadKind? kind = Typed.Choice<UploadKind>(query[KindName].LastOrDefault(), KindName);
        ReadingOptions given = NamedOptions.Read(
            setting => [.. query[FileRoutes.Plain(NamedOptions.All[setting].Name)]],
            prefix: ""
        );
        return await LayoutAsync(call, query, layouts) is { } layout
            ? new UploadOptions(kind ?? layout.Kind, layout.Read().With(given))
            : new UploadOptions(kind, query.Any(option => option.Key != KindName) ? given : null);
    }

    public static async Task<SavedLayout?> LayoutAsync(Call call, ILookup<string, string> query, LayoutStore layouts) =>
        query[Layout.Name].LastOrDefault() is { } name ? await layouts.NamedAsync(call.Caller, name, call.Token) : null;
}
