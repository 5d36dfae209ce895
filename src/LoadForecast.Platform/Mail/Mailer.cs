using System.Runtime.CompilerServices;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using MailKit.Net.Smtp;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using MimeKit;

namespace LoadForecast.Platform.Mail;

/// <summary>Sends plain text, so that users' names for things stay text.</summary>
public sealed partial class Mailer(IOptions<MailSettings> options, IOptions<SiteSettings> site, ILogger<Mailer> log)
{
    private readonly MailSettings _settings = options.Value;

    public bool IsSet => _settings.Host != "";

    public string LinkTo(string path) => site.Value.UrlOf(path);

    /// <summary>False if the server took it for none of them.</summary>
    public async Task<bool> TrySendAsync(
        IEnumerable<string> recipients,
        string subject,
        string text,
        CancellationToken cancellation
    ) => await SendToEachAsync(recipients, subject, text, cancellation).CountAsync(cancellation) > 0;

    /// <summary>A message each, so that a refused address stops no other. Gives each address once the server has taken its message.</summary>
    public async IAsyncEnumerable<string> SendToEachAsync(
        IEnumerable<string> recipients,
        string subject,
        string text,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        using SmtpClient smtp = NewClient();
        foreach (string address in recipients)
        {
            // A server may hang up after a refusal.
            if (!smtp.IsConnected && !await TryAsync(() => ConnectAsync(smtp, cancellation), LogUnreachable, cancellation))
            {
                yield break;
            }

            if (
                await TryAsync(
                    () => SendAsync(smtp, address, subject, new TextPart("plain") { Text = text }, cancellation),
                    LogRefused,
                    cancellation
                )
            )
            {
                yield return address;
            }
        }

        // A failed goodbye takes back nothing that was sent.
        await TryAsync(() => smtp.DisconnectAsync(quit: true, cancellation), LogUnreachable, cancellation);
    }

    /// <summary>One message. It throws if the server does not take it.</summary>
    internal async Task SendAsync(string address, string subject, MimeEntity body, CancellationToken cancellation)
    {
        using SmtpClient smtp = NewClient();
        await ConnectAsync(smtp, cancellation);
        await SendAsync(smtp, address, subject, body, cancellation);
        await TryAsync(() => smtp.DisconnectAsync(quit: true, cancellation), LogUnreachable, cancellation);
    }

    /// <summary>Signs in to the server, and sends nothing.</summary>
    internal async Task CheckAsync(CancellationToken cancellation)
    {
        using SmtpClient smtp = NewClient();
        await ConnectAsync(smtp, cancellation);
        await smtp.DisconnectAsync(quit: true, cancellation);
    }

    // A firewall seldom lets a server fetch revocation lists. The certificate's chain, dates and name are checked all the same.
    private static SmtpClient NewClient() => new() { Timeout = 30_000, CheckCertificateRevocation = false };

    private async Task ConnectAsync(SmtpClient smtp, CancellationToken cancellation)
    {
        await smtp.ConnectAsync(_settings.Host, _settings.Port, _settings.Security, cancellation);
        if (_settings.User != "")
        {
            await smtp.AuthenticateAsync(_settings.User, _settings.Password, cancellation);
        }
    }

    private async Task SendAsync(SmtpClient smtp, string address, string subject, MimeEntity body, CancellationToken cancellation)
    {
        using var message = new MimeMessage { Subject = InputException.Printable(subject), Body = body };
        message.From.Add(MailboxAddress.Parse(_settings.From));
        message.To.Add(new MailboxAddress(null, address));
        await smtp.SendAsync(message, cancellation);
    }

    private async Task<bool> TryAsync(Func<Task> step, Action<string, string> logFault, CancellationToken cancellation)
    {
        try
        {
            await step();
            return true;
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            // A mail server fails in many ways: sockets, TLS, sign-in and the protocol each have exceptions of their own.
            logFault(_settings.Host, fault.Message);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "An e-mail could not be sent through {Host}: {Cause} Check the settings under Mail.")]
    private partial void LogUnreachable(string host, string cause);

    [LoggerMessage(LogLevel.Warning, "{Host} did not take an e-mail: {Cause} Check the user's address, and Mail:From.")]
    private partial void LogRefused(string host, string cause);
}
