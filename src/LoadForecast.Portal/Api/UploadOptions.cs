using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Portal.Api;

/// <summary>What a query string says of a file. A part is null if it says nothing of it.</summary>
internal sealed record UploadOptions(UploadKind? Kind, ReadingOptions? Reading, string? Rival)
{
    private const string KindName = "kind";
    private const string RivalName = "name";

    public static NamedOption Layout { get; } = new("layout", "NAME", "A saved layout. Other options go before what it says.");

    public static NamedOption[] All { get; } =
    [
        new NamedOption(KindName, Typed.Choices<UploadKind>(), "What the file holds."),
        new NamedOption(RivalName, "NAME", "Whose external forecast it is."),
        Layout,
        .. NamedOptions.All.Values,
    ];

    public static async Task<UploadOptions> OfAsync(Call call, LayoutStore layouts)
    {
        ILookup<string, string> query = call.Options([.. All.Select(option => option.Name)]);
        UploadKind? kind = Typed.Choice<UploadKind>(query[KindName].LastOrDefault(), KindName);
        ReadingOptions given = NamedOptions.Read(
            setting => [.. query[FileRoutes.Plain(NamedOptions.All[setting].Name)]],
            prefix: ""
        );
        string? rival = query[RivalName].LastOrDefault();
        UploadOptions options = await LayoutAsync(call, query, layouts) is { } layout
            ? new(kind ?? layout.Kind, layout.Read().With(given), rival)
            : new(kind, query.Any(option => option.Key is not (KindName or RivalName)) ? given : null, rival);
        return (options.Kind == UploadKind.ExternalForecast) != string.IsNullOrWhiteSpace(rival)
            ? options
            : throw new InputException(
                $"An external forecast needs the name of its maker, and no other file takes one. Give both or neither, as in {KindName}=external-forecast&{RivalName}=Vendor."
            );
    }

    public static async Task<SavedLayout?> LayoutAsync(Call call, ILookup<string, string> query, LayoutStore layouts) =>
        query[Layout.Name].LastOrDefault() is { } name ? await layouts.NamedAsync(call.Caller, name, call.Token) : null;
}
