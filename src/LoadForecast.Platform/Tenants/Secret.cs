using System.Security.Cryptography;
using System.Text;

namespace LoadForecast.Platform.Tenants;

/// <summary>What a key or a link proves itself with. It is too long to guess, so a fast hash is enough to store it by.</summary>
public static class Secret
{
    public const int HashLength = 64;

    private const string Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

    public static string New() => RandomNumberGenerator.GetString(Letters, 43);

    public static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
