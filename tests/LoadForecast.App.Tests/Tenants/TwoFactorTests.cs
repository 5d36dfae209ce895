using System.Text.RegularExpressions;
using LoadForecast.App.Tests.Api;
using OtpNet;

namespace LoadForecast.App.Tests.Tenants;

public class TwoFactorTests(Server server) : IClassFixture<Server>
{
    private const string SetUp = "/account/authenticator",
        Refused = "The code is wrong, or has been used.";

    private readonly string _email = $"{Guid.NewGuid()}@codes.example";

    [Fact]
    public async Task A_key_outlasts_a_reload_is_shown_to_no_other_sign_in_and_is_never_stored_plain()
    {
        WebUser user = await NewUserAsync(),
            other = new(server.Url);
        await other.SignInAsync(_email);

        string key = await KeyAsync(user);
        Assert.Equal(key, await KeyAsync(user));
        Assert.NotEqual(key, await KeyAsync(other));
        string[] recovery = RecoveryCodes(await EnrolAsync(user));

        Assert.Equal(10, recovery.Length);
        foreach (string secret in new[] { key, recovery[0], recovery[0].Replace("-", ""), "<masterKey" })
        {
            Assert.Empty(await server.RowsWithAsync(secret));
        }
    }

    [Fact]
    public async Task A_code_works_once_also_if_it_is_sent_twice_at_once()
    {
        WebUser user = await NewUserAsync();
        string key = await KeyAsync(user),
            used = CodeOf(key);
        await EnrolAsync(user, ("code", used));

        Assert.Contains(Refused, (await SignInAsync(new(server.Url), used)).Text);

        WebUser[] both = [new(server.Url), new(server.Url)];
        await both[0].SignInAsync(_email);
        await both[1].SignInAsync(_email);
        string next = CodeOf(key, 30);
        Answer[] answers = await Task.WhenAll(both.Select(each => each.SubmitAsync("/sign-in/code", "code", ("code", next))));
        Assert.Equal([200, 302], answers.Select(answer => answer.Status).Order());
    }

    [Fact]
    public async Task A_recovery_code_however_it_is_typed_leads_to_a_new_app_and_the_old_one_ends_only_then()
    {
        WebUser user = await NewUserAsync(),
            recovered = new(server.Url);
        string lost = await KeyAsync(user);
        string[] recovery = RecoveryCodes(await EnrolAsync(user));
        Assert.Contains(Refused, (await EnrolAsync(user, ("old", ""))).Text);

        Assert.StartsWith(SetUp, (await SignInAsync(recovered, $" {recovery[0].Replace("-", "").ToLowerInvariant()}")).Text);
        await recovered.SubmitAsync(
            "/account",
            "password",
            ("present", WebUser.Password),
            ("new", WebUser.Password),
            ("again", WebUser.Password)
        );
        string key = await KeyAsync(recovered);
        Assert.Contains(Refused, (await SignInAsync(new(server.Url), recovery[0])).Text);
        Assert.Equal("/", (await SignInAsync(new(server.Url), CodeOf(lost, 30))).Text);
        Assert.Equal(10, RecoveryCodes(await EnrolAsync(recovered)).Length);

        Assert.Contains(Refused, (await SignInAsync(new(server.Url), CodeOf(lost, 60))).Text);
        Assert.Contains(Refused, (await SignInAsync(new(server.Url), recovery[1])).Text);
        Assert.Contains(Refused, (await EnrolAsync(recovered, ("old", ""))).Text);
        Assert.Equal("/", (await SignInAsync(new(server.Url), CodeOf(key, 30))).Text);
    }

    [Fact]
    public async Task Sending_a_form_again_replaces_neither_the_key_nor_the_recovery_codes()
    {
        WebUser user = await NewUserAsync();
        (string key, string shown) = (await KeyAsync(user), await ShownAsync(user));
        await EnrolAsync(user);
        Assert.Contains("Nothing was changed", (await EnrolAsync(user, ("shown", shown), ("code", CodeOf(key)))).Text);

        string code = CodeOf(key, 30);
        string[] recovery = RecoveryCodes(await user.SubmitAsync("/account", "two-factor", ("code", code)));
        Assert.Empty(RecoveryCodes(await user.SubmitAsync("/account", "two-factor", ("code", code))));

        Assert.Contains(
            "Turned two-factor sign-in off",
            (await user.SubmitAsync("/account", "two-factor", ("code", recovery[0]), ("off", "true"))).Text
        );
        Assert.Equal("/", (await new WebUser(server.Url).SignInAsync(_email)).Text);
    }

    [Fact]
    public async Task Plain_secrets_are_protected_at_the_start_and_a_lost_key_stops_it_until_it_is_given_up()
    {
        const string Key = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP";
        await using var own = new Server();
        await own.InitializeAsync();
        await (await own.NewTenantAsync()).NewUserAsync("viewer", _email);
        Task<Outcome> RunAsync(params string[] command) =>
            Processes.RunAsync(Processes.LoadForecast, [.. command, "--home", own.Home.Root]);
        async Task<int> TryAsync(string code) => (await SignInAsync(new(own.Url), code)).Status;

        // As release 0.1.0 stored them.
        await own.StopAsync();
        await own.QueryAsync(
            $"""
            UPDATE AspNetUsers SET TwoFactorEnabled = 1;
            INSERT INTO AspNetUserTokens (UserId, LoginProvider, Name, Value) SELECT Id, '[AspNetUserStore]', 'AuthenticatorKey', '{Key}' FROM AspNetUsers;
            INSERT INTO AspNetUserTokens (UserId, LoginProvider, Name, Value) SELECT Id, '[AspNetUserStore]', 'RecoveryCodes', 'BCDFG-23456;HJKMN-78923' FROM AspNetUsers;
            """
        );
        await own.InitializeAsync();
        Assert.Empty(await own.RowsWithAsync(Key));
        Assert.Empty(await own.RowsWithAsync("BCDFG"));
        Assert.Equal((302, 302), (await TryAsync(CodeOf(Key)), await TryAsync("BCDFG-23456")));

        await own.StopAsync();
        File.Delete(own.Home.PathOf("secret.key"));
        Assert.Contains("encrypted with another key", (await RunAsync("serve", "--urls", "http://127.0.0.1:0")).Errors);
        Assert.StartsWith("Ended 1 authenticator.", (await RunAsync("admin", "forget-secret-key")).Output);
        await own.InitializeAsync();
        Assert.StartsWith("/sign-in/code", (await new WebUser(own.Url).SignInAsync(_email)).Text);
        Assert.Equal((200, 302), (await TryAsync(CodeOf(Key, 30)), await TryAsync("HJKMN-78923")));
    }

    private static string CodeOf(string key, int secondsAhead = 0) =>
        new Totp(Base32Encoding.ToBytes(key)).ComputeTotp(DateTime.UtcNow.AddSeconds(secondsAhead));

    private static string[] RecoveryCodes(Answer page) =>
        [.. Regex.Matches(page.Text, @"<code>(\w{5}-\w{5})</code>").Select(code => code.Groups[1].Value)];

    private static async Task<string> KeyAsync(WebUser user) =>
        Regex.Match((await user.SendAsync($"GET {SetUp}")).Text, "class=\"key\">([^<]+)").Groups[1].Value.Replace(" ", "");

    private static async Task<string> ShownAsync(WebUser user) =>
        Regex.Match((await user.SendAsync($"GET {SetUp}")).Text, "name=\"shown\" value=\"([^\"]+)").Groups[1].Value;

    private static async Task<Answer> EnrolAsync(WebUser user, params (string Name, string Value)[] fields) =>
        await user.SubmitAsync(
            SetUp,
            "enrol",
            [
                .. fields
                    .Concat([("shown", await ShownAsync(user)), ("code", CodeOf(await KeyAsync(user)))])
                    .DistinctBy(field => field.Item1),
            ]
        );

    private async Task<WebUser> NewUserAsync() => await (await server.NewTenantAsync()).NewUserAsync("viewer", _email);

    private async Task<Answer> SignInAsync(WebUser user, string code)
    {
        await user.SignInAsync(_email);
        return await user.SubmitAsync("/sign-in/code", "code", ("code", code));
    }
}
