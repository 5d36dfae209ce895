using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Formats.Reports;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Connections;

/// <summary>An address that gets each delivery as JSON, signed as Standard Webhooks lays down.</summary>
internal sealed class WebhookReceiver(
    ConnectionSettings settings,
    Credentials credentials,
    AddressGuard guard,
    ConnectionLimits limits,
    TimeProvider clock
) : IReceiver
{
    private const string SecretPrefix = "whsec_";

    private readonly HttpClient _http = new(guard.NewHandler()) { Timeout = Timeout.InfiniteTimeSpan };

    public static string NewSecret() => SecretPrefix + Convert.ToBase64String(RandomNumberGenerator.GetBytes(32));

    public static string CheckedSecret(string secret) =>
        secret.StartsWith(SecretPrefix, StringComparison.Ordinal)
        && Base64.IsValid(secret.AsSpan(SecretPrefix.Length), out int bytes)
        && bytes is >= 24 and <= 64
            ? secret
            : throw new InputException(
                "A signing secret is whsec_ followed by 24 to 64 bytes in Base64. Give such a one, or leave it empty to have one made."
            );

    public async Task SendAsync(Parcel parcel, CancellationToken cancellation)
    {
        Dictionary<string, object?> data = new()
        {
            ["portfolioId"] = parcel.Portfolio.Id,
            ["portfolio"] = parcel.Portfolio.Name,
            ["id"] = parcel.Delivery.SubjectId,
        };
        if (parcel.Alert is { } alert)
        {
            data["kind"] = JsonNamingPolicy.KebabCaseLower.ConvertName($"{alert.Kind}");
            data["title"] = alert.Title;
            data["message"] = alert.Message;
        }
        else
        {
            Table table = parcel.File!.Tables[0];
            data["rows"] = await table
                .Rows.Select(row => table.Columns.Zip(row.Select(Cell)).ToDictionary())
                .ToListAsync(cancellation);
        }

        string type = parcel.Delivery.Kind switch
        {
            DeliveryKind.Nomination => "nomination.locked",
            DeliveryKind.Forecast => "forecast.issued",
            _ => "alert.raised",
        };
        await PostAsync(parcel.Delivery.Id, type, parcel.Delivery.CreatedAt, data, cancellation);
    }

    public Task CheckAsync(CancellationToken cancellation) =>
        PostAsync(Ids.New(), "connection.tested", clock.GetUtcNow().UtcDateTime, [], cancellation);

    public void Dispose() => _http.Dispose();

    private static object? Cell(object? value) =>
        value switch
        {
            float.NaN or double.NaN => null,
            Instant time => time.ToDateTimeUtc(),
            DateTime local => local.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
            _ => value,
        };

    private async Task PostAsync(
        Guid id,
        string type,
        DateTime timestamp,
        Dictionary<string, object?> data,
        CancellationToken cancellation
    )
    {
        string body = JsonSerializer.Serialize(
            new
            {
                type,
                timestamp,
                data,
            }
        );
        long sentAt = clock.GetUtcNow().ToUnixTimeSeconds();
        byte[] signature = HMACSHA256.HashData(
            Convert.FromBase64String(credentials.Secret[SecretPrefix.Length..]),
            Encoding.UTF8.GetBytes($"{id}.{sentAt}.{body}")
        );
        using var request = new HttpRequestMessage(HttpMethod.Post, settings.Address!.TrimEnd('/') + credentials.Path)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "webhook-id", $"{id}" },
                { "webhook-timestamp", $"{sentAt}" },
                { "webhook-signature", $"v1,{Convert.ToBase64String(signature)}" },
                { "User-Agent", "LoadForecast" },
            },
        };
        await limits.WithinAsync(
            body.Length,
            async token =>
            {
                // The answer's body is never read, so it can neither be long nor show what lies behind the address.
                using HttpResponseMessage answer = await _http.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    token
                );
                if (!answer.IsSuccessStatusCode)
                {
                    throw new ConnectionException(
                        $"The receiver answered {(int)answer.StatusCode}. "
                            + (
                                (int)answer.StatusCode < 400
                                    ? "Redirects are not followed, so give the address that it leads to."
                                    : "Check that it is running, and that it has the signing secret."
                            )
                    );
                }
            },
            cancellation
        );
    }
}
