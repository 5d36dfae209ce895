using System.Text.Json;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Connections;

/// <param name="Secret">A password, a private key, a secret access key, or the key that signs a webhook.</param>
/// <param name="Path">All of a webhook's address that follows its host, since receivers often put a token there.</param>
public sealed record Credentials(string Secret, string Path = "")
{
    public override string ToString() => nameof(Credentials);
}

/// <summary>A connection's credentials, encrypted. They have a table of their own, which no page reads and no export has.</summary>
public sealed class ConnectionSecret : TenantOwned
{
    public required Guid ConnectionId { get; init; }

    public required string Sealed { get; init; }

    public static ConnectionSecret Of(Guid connectionId, Credentials credentials, SecretKey key) =>
        new() { ConnectionId = connectionId, Sealed = key.Seal(JsonSerializer.Serialize(credentials), $"{connectionId}") };

    /// <summary>Null if it was sealed with another key.</summary>
    public Credentials? Open(SecretKey key) =>
        key.Open(Sealed, $"{ConnectionId}") is { } json ? JsonSerializer.Deserialize<Credentials>(json) : null;
}
