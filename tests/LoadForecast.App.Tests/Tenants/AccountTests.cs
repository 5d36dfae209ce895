using System.Text.Json.Nodes;
using LoadForecast.App.Tests.Api;
using LoadForecast.Core;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.App.Tests.Tenants;

public class AccountTests(Server server) : IClassFixture<Server>
{
    private const string Spent = "has been used, replaced or withdrawn, or it has expired";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_link_survives_a_weak_password_and_is_spent_once_used_replaced_withdrawn_or_expired()
    {
        Client admin = await server.NewTenantAsync();
        Answer replaced = await admin.InviteAsync("ann@links.example", "tenant-admin"),
            used = await admin.InviteAsync("ann@links.example", "viewer"),
            withdrawn = await admin.InviteAsync("bob@links.example", "viewer"),
            expired = await admin.InviteAsync("cat@links.example", "viewer");
        await admin.DoAsync($"DELETE /invitations/{withdrawn["id"]}");
        await server.QueryAsync(
            "UPDATE AccountLinks SET ExpiresAt = datetime(ExpiresAt, '-7 days') WHERE Email = 'cat@links.example'"
        );

        Assert.Contains("12 characters or more", (await new WebUser(server.Url).UseLinkAsync(used["link"], "too short")).Text);
        Assert.Contains("easy to guess", (await new WebUser(server.Url).UseLinkAsync(used["link"], "Password1234")).Text);
        await WebUser.JoinAsync(server.Url, used["link"], "someone.else@links.example");

        foreach (Answer link in new[] { replaced, used, withdrawn, expired })
        {
            Assert.Contains(Spent, (await new WebUser(server.Url).SendAsync($"GET {new Uri(link["link"]).PathAndQuery}")).Text);
        }

        Assert.Matches(
            "^id,email,role,.*\n.{36},ann@links.example,viewer,.*\n$",
            (await admin.SendAsync("GET /users", accept: "text/csv")).Text
        );
        Assert.Empty(await server.RowsWithAsync(expired["link"].Split('=')[1]));
    }

    [Fact]
    public async Task An_invitation_does_not_tell_of_or_take_over_an_account_with_another_tenant()
    {
        (Client admin, Client rival) = (await server.NewTenantAsync(), await server.NewTenantAsync());
        await admin.NewUserAsync("analyst", "ann@taken.example");

        string link = (await rival.InviteAsync("ANN@taken.example", "viewer"))["link"];

        Assert.Contains("already has an account", (await new WebUser(server.Url).UseLinkAsync(link, "some other password")).Text);
        Assert.Equal("0", (await rival.DoAsync("GET /users"))["total"]);
        Assert.Equal("/", (await new WebUser(server.Url).SignInAsync("Ann@taken.example")).Text);
    }

    [Theory]
    [InlineData("Ann <ann@one.example>", "viewer", "not an email address")]
    [InlineData("ann@one.example,bob@one.example", "viewer", "not an email address")]
    [InlineData("ann", "viewer", "not an email address")]
    [InlineData("ann@one.example", "platform-admin", "cannot be given here")]
    public async Task A_wrong_invitation_is_refused(string email, string role, string message)
    {
        var admin = new Client(server.Url, (await server.Tenants.CreateWithKeyAsync($"{Guid.NewGuid()}", Token)).Key);

        Assert.Contains(
            message,
            (await admin.SendAsync("POST /invitations", $"{{'email': '{email}', 'role': '{role}'}}"))["detail"]
        );
    }

    [Fact]
    public async Task The_last_admin_stays_even_if_two_are_removed_at_once_and_a_change_ends_a_sign_in()
    {
        Client key = await server.NewTenantAsync();
        WebUser[] admins =
        [
            await key.NewUserAsync("tenant-admin", "a@last.example"),
            await key.NewUserAsync("tenant-admin", "b@last.example"),
        ];
        JsonArray users = (await key.DoAsync("GET /users")).Json["items"]!.AsArray();

        Answer[] answers = await Task.WhenAll(
            key.SendAsync($"PATCH /users/{users[0]!["id"]}", "{'role': 'viewer'}"),
            key.SendAsync($"PATCH /users/{users[1]!["id"]}", "{'isDisabled': true}")
        );

        Assert.Contains("is the last admin", Assert.Single(answers, answer => answer.Status != 204)["detail"]);
        Assert.Equal(
            answers.Select(answer => answer.Status == 204 ? 302 : 200),
            (await Task.WhenAll(admins.Select(admin => admin.SendAsync("GET /users")))).Select(page => page.Status)
        );
    }

    [Fact]
    public async Task A_platform_admin_can_invite_only_to_a_tenant_that_nobody_uses()
    {
        Guid id = await server.Tenants.CreateAsync(Server.PlatformAdmin, "Fresh", Token),
            keyed = await (await server.NewTenantAsync()).TenantIdAsync();
        Task<SentLink> InviteAsync(Guid tenant, string email) =>
            server.Tenants.InviteFirstAdminAsync(Server.PlatformAdmin, tenant, email, Token);
        SentLink spare = await InviteAsync(id, "spare@fresh.example");

        await WebUser.JoinAsync(server.Url, $"/{(await InviteAsync(id, "first@fresh.example")).Path}");

        Assert.Contains(Spent, (await new WebUser(server.Url).SendAsync($"GET /{spare.Path}")).Text);
        await Assert.ThrowsAsync<ForbiddenException>(() => InviteAsync(id, "second@fresh.example"));
        await Assert.ThrowsAsync<ForbiddenException>(() => InviteAsync(keyed, "second@fresh.example"));
        await Assert.ThrowsAsync<InputException>(() => server.Tenants.CreateAsync(Server.PlatformAdmin, " FRESH ", Token));
    }

    [Fact]
    public async Task Five_wrong_passwords_lock_an_account_until_the_command_line_resets_it()
    {
        Client admin = await server.NewTenantAsync();
        WebUser earlier = await admin.NewUserAsync("viewer", "ann@locked.example"),
            user = new(server.Url);
        for (int attempt = 0; attempt < 5; attempt++)
        {
            await user.SignInAsync("ann@locked.example", "=wrong");
        }

        Assert.Contains("Five wrong tries lock an account", (await user.SignInAsync("ann@locked.example")).Text);
        Assert.Equal("5", (await admin.DoAsync("GET /audit?topic=sign-ins&search=wrong+password"))["total"]);

        Outcome reset = await Processes.RunAsync(
            Processes.LoadForecast,
            "admin",
            "reset-account",
            "ann@locked.example",
            "--home",
            server.Home.Root
        );
        Assert.Equal("/", (await user.UseLinkAsync(reset.Output.Trim(), "a new synthetic one")).Text);
        Assert.Equal((200, 302), ((await user.SendAsync("GET /")).Status, (await earlier.SendAsync("GET /")).Status));
    }

    [Fact]
    public async Task A_sign_in_that_a_suspension_ended_does_not_come_back_with_the_tenant()
    {
        Client admin = await server.NewTenantAsync();
        (Guid id, WebUser user) = (await admin.TenantIdAsync(), await admin.NewUserAsync("viewer"));

        foreach (bool isSuspended in new[] { true, false })
        {
            await server.Tenants.SetSuspendedAsync(Server.PlatformAdmin, id, isSuspended, Token);
            Assert.StartsWith($"{server.Url}/sign-in", (await user.SendAsync("GET /")).Text);
        }
    }

    [Fact]
    public async Task Forms_need_their_token_and_signing_in_leads_to_no_other_site()
    {
        WebUser user = await (await server.NewTenantAsync()).NewUserAsync("viewer", "ann@forms.example");

        // As from a second tab that still shows the sign-in form.
        Assert.Equal("/", (await user.SendAsync("POST /sign-in", new FormUrlEncodedContent([new("_handler", "password")]))).Text);
        foreach (string path in new[] { "/sign-out", "/account", "/sign-in" })
        {
            Answer refused = await (path == "/sign-in" ? new WebUser(server.Url) : user).SendAsync(
                $"POST {path}",
                new FormUrlEncodedContent([new("_handler", "password")])
            );
            Assert.Equal((path, 400), (path, refused.Status));
            Assert.Contains("reload the page", refused.Text);
        }

        foreach (
            (string asked, string reached) in new[]
            {
                ("/audit", "/audit"),
                ("//other.example", "/"),
                ("/%5Cother.example", "/"),
                ("https://other.example", "/"),
            }
        )
        {
            Assert.Equal(
                reached,
                (await new WebUser(server.Url).SignInAsync("ann@forms.example", query: $"?ReturnUrl={asked}")).Text
            );
        }
    }
}
