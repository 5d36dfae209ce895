using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using MailKit.Net.Smtp;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using MimeKit;

namespace LoadForecast.Platform.Mail;

public sealed partial class Mailer(IOptions<MailSettings> options, IOptions<SiteSettings> site, ILogger<Mailer> log)
{
    private readonly MailSettings _settings = options.Value;

    public bool IsSet => _settings.Host != "";

    public string LinkTo(string path) => $"{site.Value.PublicUrl.TrimEnd('/')}/{path}";

    /// <summary>Sends plain text, so that users' names for things stay text. False if the server did not take it.</summary>
    public async Task<bool> TrySendAsync(
        IEnumerable<string> recipients,
        string subject,
        string text,
        CancellationToken cancellation
    )
    {
        using var message = new MimeMessage
        {
            Subject = InputException.Printable(subject),
            Body = new TextPart("plain") { Text = text },
        };
        message.From.Add(MailboxAddress.Parse(_settings.From));
        message.To.AddRange(recipients.Select(address => new MailboxAddress(null, address)));
        using var smtp = new SmtpClient { Timeout = 30_000 };
        try
        {
            await smtp.ConnectAsync(_settings.Host, _settings.Port, _settings.Security, cancellation);
            if (_settings.User != "")
            {
                await smtp.AuthenticateAsync(_settings.User, _settings.Password, cancellation);
            }

            await smtp.SendAsync(message, cancellation);
            await smtp.DisconnectAsync(quit: true, cancellation);
            return true;
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            // A mail server fails in many ways: sockets, TLS, sign-in and the protocol each have exceptions of their own.
            LogFault(_settings.Host, fault.Message);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "An e-mail could not be sent through {Host}: {Cause} Check the settings under Mail.")]
    private partial void LogFault(string host, string cause);
}
