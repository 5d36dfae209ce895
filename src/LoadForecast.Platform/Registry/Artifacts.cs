using System.Security.Cryptography;
using LoadForecast.Core;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Registry;

public static class Artifacts
{
    public static string ChecksumOf(byte[] artifact) => Convert.ToHexStringLower(SHA256.HashData(artifact));

    /// <summary>Refuses an artifact that is gone, damaged or of a later release.</summary>
    public static async Task<byte[]> ReadArtifactAsync(this PlatformDb db, ModelVersion version, CancellationToken cancellation)
    {
        const string Remedy = "Promote that version to fit it again.";
        if (version.PrunedAt is not null)
        {
            throw new InputException($"The stored model of {version.Name} was removed under the retention settings. {Remedy}");
        }

        if (version.ArtifactFormat > Forecaster.FormatVersion)
        {
            throw new InputException(
                $"The stored model of {version.Name} has format {version.ArtifactFormat}, but this release reads only up to format {Forecaster.FormatVersion}. Upgrade LoadForecast to use it."
            );
        }

        byte[] artifact = await db.ReadFileAsync(version.Id, cancellation);
        return ChecksumOf(artifact) == version.ArtifactChecksum
            ? artifact
            : throw new InputException(
                $"The stored model of {version.Name} is damaged: it does not match its checksum. {Remedy}"
            );
    }

    /// <summary>Call it in the transaction that adds the version.</summary>
    public static async Task<int> TakeVersionNumberAsync(this PlatformDb db, Guid portfolioId)
    {
        var portfolio = db.Portfolios.Where(each => each.Id == portfolioId);
        await portfolio.ExecuteUpdateAsync(set => set.SetProperty(each => each.ModelVersions, each => each.ModelVersions + 1));
        return await portfolio.Select(each => each.ModelVersions).SingleAsync();
    }
}
