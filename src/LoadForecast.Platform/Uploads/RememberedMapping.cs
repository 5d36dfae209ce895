using System.ComponentModel.DataAnnotations;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Uploads;

/// <summary>How a portfolio's files of one layout are to be read, as last confirmed.</summary>
public sealed class RememberedMapping : TenantOwned
{
    public required Guid PortfolioId { get; init; }

    /// <summary>See <see cref="Recognition.Layout"/>.</summary>
    [MaxLength(64)]
    public required string Layout { get; init; }

    public UploadKind Kind { get; private set; }

    public byte[] Options { get; private set; } = [];

    public ReadingOptions ReadOptions() => Upload.OptionsFormat.ReadJson<ReadingOptions>(Options);

    public void Keep(Upload upload) => (Kind, Options) = (upload.Kind, Kept(upload.ReadOptions()));

    public bool IsFrom(Upload upload) => Kind == upload.Kind && Kept(ReadOptions()).SequenceEqual(Kept(upload.ReadOptions()));

    /// <summary>Whether the options say anything that is worth keeping.</summary>
    public static bool IsWorthIt(ReadingOptions options) => !Kept(options).SequenceEqual(Kept(null));

    // The next file of this layout may well be another meter's, so the id is not kept.
    private static byte[] Kept(ReadingOptions? options) =>
        Upload.OptionsFormat.WriteJson((options ?? new()) with { MeterId = null });
}
