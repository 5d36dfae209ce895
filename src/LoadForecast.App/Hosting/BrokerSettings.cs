using LoadForecast.Core;
using MassTransit;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace LoadForecast.App.Hosting;

internal sealed class BrokerSettings
{
    /// <summary>Empty keeps the queues in memory.</summary>
    public string Url { get; set; } = "";

    public string User { get; set; } = "guest";

    public string Password { get; set; } = "guest";

    public bool IsSet() => Url != "";

    public bool IsValid() =>
        !IsSet()
        || (
            Uri.TryCreate(Url, UriKind.Absolute, out Uri? url)
            && url is { Scheme: "amqp" or "amqps", UserInfo: "", Host: not "", Segments.Length: <= 2 }
        );

    public IRabbitMqBusFactoryConfigurator Connect(IRabbitMqBusFactoryConfigurator transport)
    {
        ConnectionFactory address = Address();
        transport.Host(address.HostName, (ushort)address.Endpoint.Port, address.VirtualHost, host =>
        {
            host.Username(User);
            host.Password(Password);
            if (address.Ssl.Enabled)
            {
                // MassTransit would speak only TLS 1.2, and accept a certificate that nobody vouches for.
                host.UseSsl(tls =>
                {
                    tls.Protocol = System.Security.Authentication.SslProtocols.None; // The system's choice.
                    tls.ServerName = address.HostName;
                    tls.EnforcePolicyErrors(System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors);
                });
            }
        });
        return transport;
    }

    /// <summary>The bus would try a wrong address or password for ever. Once started, that patience is what is wanted.</summary>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        try
        {
            await using IConnection? connection = IsSet() ? await Address().CreateConnectionAsync(cancellation) : null;
        }
        catch (BrokerUnreachableException cause)
        {
            throw new InputException(
                cause.InnerException is AuthenticationFailureException
                    ? $"RabbitMQ at {Url} refuses Broker:User and Broker:Password. Check them."
                    : $"RabbitMQ cannot be reached at {Url} ({cause.GetBaseException().Message}). Start it, or check Broker:Url.",
                cause
            );
        }
    }

    private ConnectionFactory Address()
    {
        var address = new ConnectionFactory
        {
            Uri = new Uri(Url.TrimEnd('/')),
            UserName = User,
            Password = Password,
        };
        address.Ssl.AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None;
        return address;
    }
}
