using MailKit.Security;

namespace LoadForecast.Platform.Mail;

public sealed class MailSettings
{
    /// <summary>The SMTP server. Without one, no e-mail is sent.</summary>
    public string Host { get; set; } = "";

    public int Port { get; set; } = 587;

    public SecureSocketOptions Security { get; set; } = SecureSocketOptions.StartTls;

    public string User { get; set; } = "";

    public string Password { get; set; } = "";

    public string From { get; set; } = "";

    public bool IsValid() =>
        Host == "" || (Port is > 0 and <= ushort.MaxValue && From.Contains('@') && MimeKit.MailboxAddress.TryParse(From, out _));
}
