using LoadForecast.Platform.Mail;
using MailKit.Net.Smtp;
using MimeKit;

namespace LoadForecast.Platform.Connections;

/// <summary>An address that gets each file as an attachment, through the operator's mail server.</summary>
internal sealed class MailReceiver(string address, Mailer mailer, ConnectionLimits limits) : IReceiver
{
    public async Task SendAsync(Parcel parcel, CancellationToken cancellation)
    {
        await using FileStream content = await parcel.OpenAsync(cancellation);
        var body = new BodyBuilder
        {
            TextBody =
                $"Attached is {parcel.Delivery.Title}, of {parcel.Portfolio.Name}.\n\nThe id of this delivery is {parcel.Delivery.Id}.\n",
        };
        var file = (MimePart)
            await body.Attachments.AddAsync(parcel.FileName, content, ContentType.Parse(parcel.File!.ContentType), cancellation);

        // As text, its line ends would be changed on the way.
        file.ContentTransferEncoding = ContentEncoding.Base64;
        await WithServerAsync(
            token => mailer.SendAsync(address, $"{parcel.Portfolio.Name}: {parcel.Delivery.Title}", body.ToMessageBody(), token),
            cancellation
        );
    }

    public Task CheckAsync(CancellationToken cancellation) => WithServerAsync(mailer.CheckAsync, cancellation);

    public Task TestAsync(CancellationToken cancellation) =>
        WithServerAsync(
            token =>
                mailer.SendAsync(
                    address,
                    "A test from LoadForecast",
                    new TextPart("plain") { Text = "Deliveries to this address work.\n" },
                    token
                ),
            cancellation
        );

    public void Dispose() { }

    // The server is the operator's, so a tenant is told no more of it than this.
    private async Task WithServerAsync(Func<CancellationToken, Task> step, CancellationToken cancellation)
    {
        try
        {
            await limits.WithinAsync(0, step, cancellation);
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested)
        {
            throw new ConnectionException(
                fault is SmtpCommandException { ErrorCode: SmtpErrorCode.RecipientNotAccepted }
                    ? "The mail server refused the address. Check it."
                    : "The mail server did not take the message. If that lasts, ask whoever runs LoadForecast to check the settings under Mail."
            );
        }
    }
}
