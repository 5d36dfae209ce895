using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using LoadForecast.Core;
using Renci.SshNet;
using Renci.SshNet.Common;
using Renci.SshNet.Sftp;

namespace LoadForecast.Platform.Connections;

/// <summary>The server's key is not one that its connection trusts, so no password has been sent to it.</summary>
public sealed class HostKeyException(string fingerprint, bool isFirst)
    : ConnectionException(
        isFirst
            ? $"The server's host key is {fingerprint}. Ask whoever runs the server whether that is right, and then give it as the host key."
            : $"The server's host key has changed to {fingerprint}, so somebody may be posing as the server. Give the new key only once whoever runs the server has confirmed it.",
        isLasting: true
    )
{
    public string Fingerprint => fingerprint;
}

/// <summary>A folder on an SFTP server. A path that starts with <c>/~/</c>, or none, lies in the user's home.</summary>
internal sealed partial class SftpFolder(
    ConnectionSettings settings,
    Credentials credentials,
    AddressGuard guard,
    ConnectionLimits limits
) : IFileSource, IReceiver
{
    private const int UsualPort = 22;

    private readonly Uri _url = new(settings.Address!);
    private SftpClient? _client;

    private string Folder =>
        Uri.UnescapeDataString(_url.AbsolutePath).TrimEnd('/') switch
        {
            "" or "/~" => ".",
            ['/', '~', '/', .. var within] => within,
            var path => path,
        };

    /// <summary>Takes them out of any text, such as the lines of <c>ssh-keygen -l</c>.</summary>
    public static string Fingerprints(string text) =>
        Fingerprint().Matches(text) is [_, ..] found
            ? string.Join(' ', found.Select(match => match.Value))
            : throw new InputException(
                "The host key must be a fingerprint that starts with SHA256:. Leave it empty, and a test will show the server's."
            );

    public static string CheckedSecret(string secret)
    {
        KeyIn(secret)?.Dispose();
        return secret.Trim('\r', '\n');
    }

    public async IAsyncEnumerable<SourceFile> ListAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        SftpClient client = await ConnectAsync(cancellation);
        await foreach (ISftpFile file in client.ListDirectoryAsync(Folder, cancellation))
        {
            if (file.IsRegularFile)
            {
                yield return new SourceFile(file.Name, file.Length, file.LastWriteTimeUtc);
            }
        }
    }

    public async Task<Stream> OpenAsync(SourceFile file, CancellationToken cancellation)
    {
        SftpClient client = await ConnectAsync(cancellation);
        return await client.OpenAsync($"{Folder}/{file.Name}", FileMode.Open, FileAccess.Read, cancellation);
    }

    public async Task SendAsync(Parcel parcel, CancellationToken cancellation)
    {
        await using FileStream content = await parcel.OpenAsync(cancellation);
        string draft = $"{Folder}/.{parcel.Delivery.Id:N}.tmp";
        string target = $"{Folder}/{parcel.FileName}";
        await limits.WithinAsync(
            content.Length,
            async token =>
            {
                SftpClient client = await ConnectAsync(token);
                await client.UploadFileAsync(content, draft, token);

                // Not every server renames onto a file that is there.
                if (await client.ExistsAsync(target, token))
                {
                    await client.DeleteFileAsync(target, token);
                }

                await client.RenameFileAsync(draft, target, token);
            },
            cancellation
        );
    }

    public Task CheckAsync(CancellationToken cancellation) =>
        limits.WithinAsync(
            0,
            async token =>
            {
                SftpClient client = await ConnectAsync(token);
                await client.UploadFileAsync(Stream.Null, $"{Folder}/{IReceiver.ProbeName}", token);
                await client.DeleteFileAsync($"{Folder}/{IReceiver.ProbeName}", token);
            },
            cancellation
        );

    public void Dispose() => _client?.Dispose();

    // Null if it is a password.
    private static PrivateKeyFile? KeyIn(string secret)
    {
        try
        {
            return secret.Contains("PRIVATE KEY-----") || secret.Contains("PuTTY-User-Key-File")
                ? new PrivateKeyFile(new MemoryStream(Encoding.UTF8.GetBytes(secret.Trim())))
                : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // Each of the formats has a parser with exceptions of its own.
            throw new InputException(
                fault is SshPassPhraseNullOrEmptyException
                    ? "The private key has a passphrase. Give a key without one, which is kept encrypted here."
                    : "The private key cannot be read. Paste all of its file, with the line breaks."
            );
        }
    }

    [GeneratedRegex("SHA256:[A-Za-z0-9+/]{43}")]
    private static partial Regex Fingerprint();

    private async Task<SftpClient> ConnectAsync(CancellationToken cancellation)
    {
        if (_client?.IsConnected == true)
        {
            return _client;
        }

        // SSH.NET opens its own socket, so it is given the checked address and never the name.
        IPAddress[] addresses = await guard.AddressesOfAsync(_url.IdnHost, isPlain: false, cancellation);
        IPAddress address = Array.Find(addresses, each => each.AddressFamily == AddressFamily.InterNetwork) ?? addresses[0];
        _client?.Dispose();
        _client = new SftpClient(
            new ConnectionInfo($"{address}", _url.Port > 0 ? _url.Port : UsualPort, settings.User!, SignIns())
            {
                Timeout = limits.Patience(),
            }
        )
        {
            OperationTimeout = limits.Patience(),
        };
        string? stranger = null;
        _client.HostKeyReceived += (_, key) =>
        {
            string offered = $"SHA256:{key.FingerPrintSHA256}";
            key.CanTrust = settings.HostKey?.Split(' ').Contains(offered) == true;
            stranger = key.CanTrust ? null : offered;
        };
        try
        {
            await _client.ConnectAsync(cancellation);
            return _client;
        }
        catch (SshException) when (stranger is not null)
        {
            throw new HostKeyException(stranger, isFirst: settings.HostKey is null);
        }
    }

    private AuthenticationMethod[] SignIns()
    {
        if (KeyIn(credentials.Secret) is { } key)
        {
            return [new PrivateKeyAuthenticationMethod(settings.User!, key)];
        }

        // Many servers ask for the password as a prompt.
        var prompted = new KeyboardInteractiveAuthenticationMethod(settings.User!);
        prompted.AuthenticationPrompt += (_, asked) =>
        {
            foreach (AuthenticationPrompt prompt in asked.Prompts)
            {
                prompt.Response = credentials.Secret;
            }
        };
        return [new PasswordAuthenticationMethod(settings.User!, credentials.Secret), prompted];
    }
}
