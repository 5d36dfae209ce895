using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MimeKit;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace LoadForecast.Testing;

/// <summary>A real SMTP server on a free loopback port. It takes nothing until it is started.</summary>
public sealed class MailServer : IDisposable
{
    private readonly CancellationTokenSource _stop = new();

    public int Port { get; } = RunningServer.FreePort();

    public ConcurrentQueue<MimeMessage> Received { get; } = [];

    /// <summary>The addresses that it does not take, each with its reply.</summary>
    public ConcurrentDictionary<string, SmtpReplyCode> Refused { get; } = [];

    /// <param name="certificateFile">With one, it offers STARTTLS.</param>
    public void Start(string? certificateFile = null)
    {
        var services = new ServiceProvider();
        services.Add(new Inbox(Received));
        services.Add(new Filter(Refused));
        ISmtpServerOptions options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint =>
            {
                endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port));
                if (certificateFile is not null)
                {
                    endpoint.Certificate(X509Certificate2.CreateFromPemFile(certificateFile));
                }
            })
            .Build();
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private sealed class Filter(ConcurrentDictionary<string, SmtpReplyCode> refused) : MailboxFilter
    {
        public override Task<bool> CanDeliverToAsync(
            ISessionContext context,
            IMailbox to,
            IMailbox from,
            CancellationToken cancellationToken
        ) =>
            refused.TryGetValue(to.AsAddress(), out SmtpReplyCode code)
                ? throw new SmtpResponseException(
                    new SmtpResponse(code, "Not taken."),
                    quit: code == SmtpReplyCode.ServiceUnavailable
                )
                : Task.FromResult(true);
    }

    private sealed class Inbox(ConcurrentQueue<MimeMessage> received) : MessageStore
    {
        public override async Task<SmtpResponse> SaveAsync(
            ISessionContext context,
            IMessageTransaction transaction,
            ReadOnlySequence<byte> buffer,
            CancellationToken cancellationToken
        )
        {
            received.Enqueue(await MimeMessage.LoadAsync(new MemoryStream(buffer.ToArray()), cancellationToken));
            return SmtpResponse.Ok;
        }
    }
}
