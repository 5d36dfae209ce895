using System.Security.Cryptography;

namespace LoadForecast.Platform.Accounts;

public static class RecoveryCode
{
    private const string Prefix = "pbkdf2:";
    private const int Length = 10;

    /// <summary>As people type any code: in either case, and with or without dashes and spaces.</summary>
    public static string Compact(string typed) => string.Concat(typed.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    public static bool Fits(string typed) => Compact(typed).Length == Length;

    internal static bool IsHashed(string stored) => stored.StartsWith(Prefix, StringComparison.Ordinal);

    // A code is short enough to guess against a fast hash.
    internal static string HashOf(string code, Guid userId) =>
        Prefix
        + Convert.ToHexStringLower(
            Rfc2898DeriveBytes.Pbkdf2(Compact(code), userId.ToByteArray(), 100_000, HashAlgorithmName.SHA256, 32)
        );
}
