using System.Net.Sockets;
using System.Security.Authentication;
using Amazon.S3;
using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using Microsoft.Extensions.Logging;
using Renci.SshNet.Common;

namespace LoadForecast.Platform.Connections;

/// <summary>Why a connection does not work, in words for its user.</summary>
public class ConnectionException(string message, bool isLasting = false) : InputException(message)
{
    /// <summary>Whether it will last until somebody acts.</summary>
    public bool IsLasting => isLasting;
}

/// <summary>Turns what the libraries throw into a cause and a remedy. Their own words, which a server may have chosen, are not passed on.</summary>
public sealed partial class ConnectionFaults(ILogger<ConnectionFaults> log)
{
    private const int LongestQuote = 300;

    /// <summary>False if the work was stopped or the database is away, for then the job itself is tried again.</summary>
    internal static bool IsOfConnection(Exception fault, CancellationToken cancellation) =>
        !cancellation.IsCancellationRequested && !fault.IsOutage();

    internal static string Quoted(string said, string secret = "")
    {
        string safe = InputException.Printable(secret == "" ? said : said.Replace(secret, "(hidden)"));
        return $"{safe[..Math.Min(safe.Length, LongestQuote)].TrimEnd('.')}.";
    }

    internal ConnectionException Explain(Exception fault, Connection connection)
    {
        // The outer ones only say that a request failed.
        List<Exception> causes = [fault];
        while (causes[^1].InnerException is { } inner)
        {
            causes.Add(inner);
        }

        if (causes.Select(Known).FirstOrDefault(known => known is not null) is { } explained)
        {
            return explained;
        }

        LogUnknown(
            connection.Id,
            connection.TenantId,
            string.Join(", ", causes.Select(cause => cause.GetType().Name)),
            fault.StackTrace
        );
        return new ConnectionException(
            connection.IsFolder
                ? "The folder could not be used. Ask whoever runs LoadForecast to check its disk."
                : "The server broke off, or gave an answer that could not be understood. Check that the address is of this kind of server."
        );
    }

    private static ConnectionException? Known(Exception fault) =>
        fault switch
        {
            ConnectionException own => own,
            InputException or NotFoundException => new(fault.Message, isLasting: true),
            TimeoutException or OperationCanceledException or SshOperationTimeoutException => new(
                "The server did not answer in time. Check that it is running, and that no firewall is in the way."
            ),
            SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain } => new(
                "The server's name is unknown. Check the address."
            ),
            SocketException { SocketErrorCode: not SocketError.ConnectionReset } => new(
                "The server could not be reached. Check the address and its port, and that the server is running."
            ),
            AuthenticationException => new(
                "The server's TLS certificate is not valid for its name, or not from a trusted authority. Check the address."
            ),
            SshAuthenticationException => new(
                "The server refused the sign-in. Check the user, and give the password or the private key again.",
                isLasting: true
            ),
            SftpPathNotFoundException or DirectoryNotFoundException or FileNotFoundException => new(
                "The folder or the file is not there. Check the address."
            ),
            SftpPermissionDeniedException or UnauthorizedAccessException => new(
                "Permission was denied. Check the rights on the folder and its files."
            ),
            AmazonS3Exception { StatusCode: var status and > 0 } s3 => new(
                $"The server answered {(int)status} ({InputException.Quote(s3.ErrorCode ?? "")}). Check the bucket, the region, the access key and its rights."
            ),
            _ => null,
        };

    // Only the types are logged, since a message may repeat what was sent.
    [LoggerMessage(
        LogLevel.Warning,
        "The connection {ConnectionId} of tenant {TenantId} met a fault that has no explanation: {Types}\n{Trace}"
    )]
    private partial void LogUnknown(Guid connectionId, Guid tenantId, string types, string? trace);
}
