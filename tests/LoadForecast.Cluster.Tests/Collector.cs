using System.Collections.Concurrent;
using System.Net;
using System.Text;

namespace LoadForecast.Cluster.Tests;

/// <summary>Takes OTLP over HTTP on loopback. It keeps each message's bytes as Latin-1 text, in which names and ids can be found.</summary>
public sealed class Collector : IDisposable
{
    private readonly HttpListener _listener = new();

    public Collector()
    {
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _ = Task.Run(ListenAsync);
    }

    public string Url { get; } = $"http://127.0.0.1:{RunningServer.FreePort()}/";

    public ConcurrentQueue<string> Messages { get; } = [];

    public Task UntilAsync(params string[] together) =>
        Processes.UntilAsync(() =>
            Task.FromResult(Messages.Any(message => together.All(text => message.Contains(text, StringComparison.Ordinal))))
        );

    public void Dispose() => _listener.Close();

    private async Task ListenAsync()
    {
        while (_listener.IsListening)
        {
            try
            {
                HttpListenerContext call = await _listener.GetContextAsync();
                using HttpListenerResponse response = call.Response;
                Messages.Enqueue(await new StreamReader(call.Request.InputStream, Encoding.Latin1).ReadToEndAsync());
            }
            catch (Exception fault) when (fault is HttpListenerException or IOException or ObjectDisposedException)
            {
                // A sender was killed, or the tests have ended.
            }
        }
    }
}
