using System.Net;
using System.Net.Http.Headers;
using System.Text.RegularExpressions;
using Xunit;

namespace LoadForecast.Testing;

/// <summary>Someone who holds cookies and fills in forms, over plain HTTP.</summary>
public sealed partial class WebUser(string url)
{
    public const string Password = "three synthetic words";

    private static readonly HttpClient Http = new(new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false });

    // By hand, since a cookie jar would not send secure cookies to a server that a test reaches without its proxy.
    private readonly Dictionary<string, string> _cookies = [];

    public Dictionary<string, string> Headers { get; } = [];

    public HttpResponseHeaders? LastHeaders { get; private set; }

    public static async Task<WebUser> JoinAsync(string url, string link, string email = "")
    {
        var user = new WebUser(url);
        Assert.Equal(302, (await user.UseLinkAsync(link, Password, email)).Status);
        return user;
    }

    /// <summary>Another tab, or whoever has copied the cookies: it keeps them as they are now.</summary>
    public WebUser Copy()
    {
        var copy = new WebUser(url);
        foreach ((string name, string cookie) in _cookies)
        {
            copy._cookies[name] = cookie;
        }

        return copy;
    }

    public Task<Answer> UseLinkAsync(string link, string password, string email = "") =>
        SubmitAsync(
            link[link.IndexOf("/link", StringComparison.Ordinal)..],
            "password",
            ("email", email),
            ("new", password),
            ("again", password)
        );

    public Task<Answer> SignInAsync(string email, string password = Password, string query = "") =>
        SubmitAsync($"/sign-in{query}", "password", ("email", email), ("password", password));

    public async Task<string> TokenAsync(string path) =>
        TokenField().Match((await SendAsync($"GET {path}")).Text).Groups[1].Value;

    public async Task<Answer> SubmitAsync(string path, string form, params (string Name, string Value)[] fields) =>
        await SendAsync(
            $"POST {path}",
            new FormUrlEncodedContent(
                fields.Concat([("_handler", form), ("__RequestVerificationToken", await TokenAsync(path))]).ToDictionary()
            )
        );

    /// <summary>A redirect's text is its address.</summary>
    public async Task<Answer> SendAsync(string call, HttpContent? body = null)
    {
        string[] parts = call.Split(' ');
        using var request = new HttpRequestMessage(new HttpMethod(parts[0]), url + parts[1]) { Content = body };
        foreach ((string name, string value) in Headers.Append(new("Cookie", string.Join("; ", _cookies.Values))))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using HttpResponseMessage response = await Http.SendAsync(request);
        LastHeaders = response.Headers;
        foreach (string cookie in response.Headers.TryGetValues("Set-Cookie", out var set) ? set : [])
        {
            _cookies[cookie.Split('=')[0]] = cookie.Split(';')[0];
        }

        return new Answer(
            (int)response.StatusCode,
            response.Content.Headers.ContentType?.MediaType,
            response.Headers.Location?.OriginalString ?? WebUtility.HtmlDecode(await response.Content.ReadAsStringAsync())
        );
    }

    [GeneratedRegex("""name="__RequestVerificationToken" value="([^"]+)""")]
    private static partial Regex TokenField();
}
