using System.Security.Cryptography;
using System.Text;

namespace LoadForecast.Platform.Accounts;

/// <summary>Encrypts the secrets that must be read again, and so cannot be hashed. It is kept outside the database.</summary>
public sealed class SecretKey(string text)
{
    public const int LeastLength = 32;

    private const string Prefix = "sealed1:";
    private const int NonceBytes = 12;
    private const int TagBytes = 16;

    public static bool IsSealed(string stored) => stored.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>The same for the same purpose, and not to be guessed without this key.</summary>
    public byte[] Derive(string purpose, int length) =>
        HKDF.DeriveKey(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(text), length, info: Encoding.UTF8.GetBytes(purpose));

    /// <param name="owner">It opens only for the same, so it is of no use in another row.</param>
    public string Seal(string secret, string owner)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(secret);
        byte[] nonce = RandomNumberGenerator.GetBytes(NonceBytes);
        byte[] tag = new byte[TagBytes];
        using AesGcm cipher = CipherFor(owner);
        cipher.Encrypt(nonce, bytes, bytes, tag);
        return Prefix + Convert.ToBase64String([.. nonce, .. tag, .. bytes]);
    }

    /// <summary>Null if it was sealed with another key or for another owner, or not at all.</summary>
    public string? Open(string stored, string owner)
    {
        if (!IsSealed(stored))
        {
            return null;
        }

        Span<byte> all = Convert.FromBase64String(stored[Prefix.Length..]);
        Span<byte> bytes = all[(NonceBytes + TagBytes)..];
        using AesGcm cipher = CipherFor(owner);
        try
        {
            cipher.Decrypt(all[..NonceBytes], bytes, all.Slice(NonceBytes, TagBytes), bytes);
            return Encoding.UTF8.GetString(bytes);
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    private AesGcm CipherFor(string owner) => new(Derive($"seal {owner}", 32), TagBytes);
}
