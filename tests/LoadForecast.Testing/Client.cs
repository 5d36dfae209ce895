using System.Text;
using System.Text.Json.Nodes;
using Xunit;

namespace LoadForecast.Testing;

public sealed record Answer(int Status, string? Type, string Text)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public string this[string name] => $"{Json[name]}";
}

public sealed class Client(string url, string? key)
{
    private static readonly HttpClient Http = new(new HttpClientHandler { AllowAutoRedirect = false });

    public string? Key => key;

    public static MultipartFormDataContent Form(params string[] files)
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(files, text => form.Add(new StringContent(text), "file", "upload.csv"));
        return form;
    }

    /// <param name="call">A method and a path below the API's root: "GET /portfolios".</param>
    /// <param name="body">JSON text with single quotes, or any content.</param>
    public async Task<Answer> SendAsync(string call, object? body = null, string accept = "*/*", string? ifMatch = null)
    {
        string[] parts = call.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(parts[0]), new Uri(new Uri($"{url}/api/v1/"), parts[1][1..]))
        {
            Content = body is string json
                ? new StringContent(json.Replace('\'', '"'), Encoding.UTF8, "application/json")
                : (HttpContent?)body,
        };
        request.Headers.Accept.ParseAdd(accept);
        request.Headers.IfMatch.TryParseAdd(ifMatch);
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        using HttpResponseMessage response = await Http.SendAsync(request);
        return new Answer(
            (int)response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            await response.Content.ReadAsStringAsync()
        );
    }

    /// <summary>The same, for a call that must succeed.</summary>
    public async Task<Answer> DoAsync(string call, object? body = null)
    {
        Answer answer = await SendAsync(call, body);
        Assert.True(answer.Status < 300, $"{call}: {answer.Status} {answer.Text}");
        return answer;
    }

    public async Task<string> ETagAsync(string path)
    {
        using HttpResponseMessage response = await GetAsync(path);
        return response.Headers.ETag!.Tag;
    }

    public async Task<Answer> FinishAsync(string path)
    {
        using var hung = new CancellationTokenSource(Processes.Patience);
        Answer answer;
        while ((answer = await DoAsync($"GET {path}"))["state"] is "queued" or "running" or "training")
        {
            await Task.Delay(200, hung.Token);
        }

        return answer;
    }

    /// <summary>With the key of a new tenant's admin, made as an operator would make it.</summary>
    public static async Task<Client> OfNewTenantAsync(string url, string home, string? program = null)
    {
        Outcome made = await Processes.RunAsync(
            program ?? Processes.LoadForecast,
            "admin",
            "create-tenant",
            $"{Guid.NewGuid()}",
            "--home",
            home
        );
        Assert.Equal((0, ""), (made.ExitCode, made.Errors));
        return new Client(url, (string)JsonNode.Parse(made.Output)!["apiKey"]!);
    }

    public async Task<string> NewPortfolioAsync() =>
        (await DoAsync("POST /portfolios", "{'name': 'Homes', 'timeZone': 'Europe/London'}"))["id"];

    /// <summary>Returns the finished job.</summary>
    public async Task<Answer> UploadAsync(string portfolio, string text, string query = "") =>
        await FinishAsync($"/jobs/{(await DoAsync($"POST /portfolios/{portfolio}/uploads?{query}", Form(text)))["jobId"]}");

    public async Task<Client> InRoleAsync(string role) =>
        new(url, (await DoAsync("POST /keys", $"{{'name': 'Test', 'role': '{role}'}}"))["apiKey"]);

    public async Task<Guid> TenantIdAsync() => Guid.Parse((await DoAsync("GET /tenant"))["id"]);

    public Task<Answer> InviteAsync(string email, string role) =>
        DoAsync("POST /invitations", $"{{'email': '{email}', 'role': '{role}'}}");

    /// <summary>A new user of the tenant, signed in.</summary>
    public async Task<WebUser> NewUserAsync(string role, string? email = null) =>
        await WebUser.JoinAsync(url, (await InviteAsync(email ?? $"{Guid.NewGuid()}@one.example", role))["link"]);

    public async Task<byte[]> DownloadAsync(string path)
    {
        using HttpResponseMessage response = await GetAsync(path);
        return await response.Content.ReadAsByteArrayAsync();
    }

    private async Task<HttpResponseMessage> GetAsync(string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{url}/api/v1{path}")
        {
            Headers = { Authorization = new("Bearer", key) },
        };
        return (await Http.SendAsync(request)).EnsureSuccessStatusCode();
    }
}
