using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Uploads;

namespace LoadForecast.Portal.Api;

/// <summary>What a query string says of a file. A part is null if it says nothing of it.</summary>
internal sealed record UploadOptions(UploadKind? Kind, ReadingOptions? Reading)
{
    private const string KindName = "kind";

    public static NamedOption[] All { get; } =
    [new NamedOption(KindName, Typed.Choices<UploadKind>(), "What the file holds."), .. NamedOptions.All.Values];

    public static UploadOptions Of(Call call)
    {
        ILookup<string, string> query = call.Options([.. All.Select(option => option.Name)]);
        return new UploadOptions(
            Typed.Choice<UploadKind>(query[KindName].LastOrDefault(), KindName),
            query.Any(given => given.Key != KindName)
                ? NamedOptions.Read(setting => [.. query[FileRoutes.Plain(NamedOptions.All[setting].Name)]], prefix: "")
                : null
        );
    }
}
