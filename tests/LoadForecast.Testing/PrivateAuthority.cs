using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace LoadForecast.Testing;

/// <summary>A certificate authority like a company's own, whose revocation list is out of reach.</summary>
public sealed class PrivateAuthority : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ECDsa _key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
    private readonly X509Certificate2 _root;

    // It holds the list's port, and never listens.
    private readonly Socket _revocations = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public PrivateAuthority()
    {
        _revocations.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var request = new CertificateRequest("CN=Synthetic authority", _key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        Trusting = ["/usr/bin/env", $"SSL_CERT_FILE={_folder.Write("root.pem", _root.ExportCertificatePem())}"];
    }

    /// <summary>Put before a command, it makes that process trust this authority.</summary>
    public string[] Trusting { get; }

    /// <summary>Returns a PEM file with the certificate and its key.</summary>
    public string Certify(string host)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={host}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(host);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(
            CertificateRevocationListBuilder.BuildCrlDistributionPointExtension([$"http://{_revocations.LocalEndPoint}/root.crl"])
        );
        using X509Certificate2 signed = request.Create(_root, _root.NotBefore, _root.NotAfter, RandomNumberGenerator.GetBytes(8));
        return _folder.Write($"{host}.pem", $"{signed.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }

    public void Dispose() => Array.ForEach<IDisposable>([_revocations, _root, _key, _folder], part => part.Dispose());
}
