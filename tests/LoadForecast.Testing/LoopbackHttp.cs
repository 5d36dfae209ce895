using System.Collections.Specialized;
using System.Net;
using System.Text;

namespace LoadForecast.Testing;

public sealed record HttpCall(Uri Url, NameValueCollection Query, NameValueCollection Headers, string Body);

public sealed record HttpReply(int Status, string Body = "", string? Location = null);

/// <summary>An HTTP server on a free loopback port. A call that gets no reply is left hanging.</summary>
public sealed class LoopbackHttp : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly List<HttpCall> _calls = [];

    public LoopbackHttp(Func<HttpCall, HttpReply?> answer)
    {
        _listener.Prefixes.Add($"{Url}/");
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (_listener.IsListening)
            {
                await ServeAsync(await _listener.GetContextAsync(), answer);
            }
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{RunningServer.FreePort()}";

    public HttpCall[] Calls
    {
        get
        {
            lock (_calls)
            {
                return [.. _calls];
            }
        }
    }

    public void Dispose() => _listener.Close();

    private async Task ServeAsync(HttpListenerContext context, Func<HttpCall, HttpReply?> answer)
    {
        using var reader = new StreamReader(context.Request.InputStream);
        var call = new HttpCall(
            context.Request.Url!,
            context.Request.QueryString,
            context.Request.Headers,
            await reader.ReadToEndAsync()
        );
        lock (_calls)
        {
            _calls.Add(call);
        }

        if (answer(call) is { } reply)
        {
            (context.Response.StatusCode, context.Response.RedirectLocation) = (reply.Status, reply.Location);
            context.Response.Close(Encoding.UTF8.GetBytes(reply.Body), willBlock: false);
        }
    }
}
