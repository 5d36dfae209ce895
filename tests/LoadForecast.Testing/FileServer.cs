using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace LoadForecast.Testing;

/// <summary>A real SFTP or S3 server on a free loopback port, which serves a folder that the test can reach directly.</summary>
public sealed class FileServer : IDisposable
{
    private readonly TempFolder _home = new();
    private readonly int _port = RunningServer.FreePort();
    private Process? _process;

    // The file below it must be passed over. It also keeps the S3 server from removing the folder when that is empty.
    private FileServer()
    {
        Folder = Directory.CreateDirectory(_home.PathOf("served/bucket/daily/older")).Parent!.FullName;
        _home.Write("served/bucket/daily/older/archived.csv", "Not to be collected");
    }

    public string Folder { get; }

    public string Address { get; private set; } = "";

    public string User { get; private set; } = "";

    public string Secret { get; private set; } = "";

    /// <summary>As OpenSSH itself gives it.</summary>
    public string? HostKey { get; private set; }

    /// <summary>OpenSSH, for the user who runs the tests, with a key of its own.</summary>
    public static async Task<FileServer> SftpAsync()
    {
        string sshd = Prerequisites.Program("sshd", "/usr/sbin");
        var server = new FileServer { User = Environment.UserName };
        (string host, string user) = (server._home.PathOf("host"), server._home.PathOf("user"));
        foreach (string key in new[] { host, user })
        {
            await Processes.RunAsync("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", key);
        }

        if (Environment.IsPrivilegedProcess)
        {
            Directory.CreateDirectory("/run/sshd");
        }

        server.HostKey = Regex
            .Match((await Processes.RunAsync("ssh-keygen", "-l", "-f", $"{host}.pub")).Output, @"SHA256:\S+")
            .Value;
        (server.Address, server.Secret) = ($"sftp://127.0.0.1:{server._port}{server.Folder}", await File.ReadAllTextAsync(user));
        string settings = server._home.Write(
            "sshd_config",
            $"""
            ListenAddress 127.0.0.1:{server._port}
            HostKey {host}
            AuthorizedKeysFile {user}.pub
            PidFile none
            StrictModes no
            PasswordAuthentication no
            KbdInteractiveAuthentication no
            DisableForwarding yes
            Subsystem sftp internal-sftp
            ForceCommand internal-sftp
            """
        );
        return await server.StartAsync(sshd, "-D", "-E", server._home.PathOf("log"), "-f", settings);
    }

    public static Task<FileServer> S3Async()
    {
        string rclone = Prerequisites.Program("rclone", Path.Combine(Processes.Repository, ".ci/tools/bin"));
        var server = new FileServer { User = "synthetic-id", Secret = "synthetic-access-secret" };
        server.Address = $"http://127.0.0.1:{server._port}/bucket/daily";
        return server.StartAsync(
            rclone,
            [
                "serve",
                "s3",
                server._home.PathOf("served"),
                "--addr",
                $"127.0.0.1:{server._port}",
                "--auth-key",
                $"{server.User},{server.Secret}",
                "--dir-cache-time",
                "0s",
                "--config",
                "",
                "--log-file",
                server._home.PathOf("log"),
            ]
        );
    }

    public void Dispose()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
        _process?.Dispose();
        _home.Dispose();
    }

    private async Task<FileServer> StartAsync(string program, params string[] arguments)
    {
        _process = Processes.Start(program, arguments);
        await Processes.UntilAsync(async () =>
        {
            if (_process.HasExited)
            {
                throw new InvalidOperationException($"{program} did not start: {await _process.StandardError.ReadToEndAsync()}");
            }

            try
            {
                using var probe = new TcpClient();
                await probe.ConnectAsync(IPAddress.Loopback, _port);
                return true;
            }
            catch (SocketException)
            {
                return false;
            }
        });
        return this;
    }
}
