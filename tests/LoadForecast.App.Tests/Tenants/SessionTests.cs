using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LoadForecast.App.Tests.Api;

namespace LoadForecast.App.Tests.Tenants;

public class SessionTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task Signing_out_ends_that_browsers_session_and_no_other()
    {
        WebUser user = await (await server.NewTenantAsync()).NewUserAsync("viewer", "ann@sessions.example"),
            phone = new(server.Url);
        await phone.SignInAsync("ann@sessions.example");
        WebUser copy = user.Copy();

        await user.SendAsync(
            "POST /sign-out",
            new FormUrlEncodedContent([new("__RequestVerificationToken", await user.TokenAsync("/"))])
        );

        Assert.Equal($"{server.Url}/sign-in?ReturnUrl=%2F&Ended=SignedOut", (await copy.SendAsync("GET /")).Text);
        Assert.Equal(200, (await phone.SendAsync("GET /")).Status);

        // Signing in must not lead back to an address that only takes a form.
        Assert.Equal($"{server.Url}/sign-in", (await user.SendAsync("POST /sign-out", new FormUrlEncodedContent([]))).Text);
    }

    [Fact]
    public async Task Signing_in_as_someone_else_ends_the_browsers_earlier_session()
    {
        Client admin = await server.NewTenantAsync();
        WebUser user = await admin.NewUserAsync("tenant-admin"),
            earlier = user.Copy();
        await admin.NewUserAsync("viewer", "bob@sessions.example");

        await user.SignInAsync("bob@sessions.example");

        Assert.Equal((200, 302), ((await user.SendAsync("GET /")).Status, (await earlier.SendAsync("GET /")).Status));
    }

    [Fact]
    public async Task A_deleted_tenant_is_named_as_the_reason_to_its_open_browsers_and_to_nobody_else()
    {
        Client admin = await server.NewTenantAsync();
        WebUser user = await admin.NewUserAsync("viewer", "dan@sessions.example");
        Answer tenant = await admin.DoAsync("GET /tenant");
        async Task<string> RefusalAsync(string email) =>
            Regex.Match((await new WebUser(server.Url).SignInAsync(email)).Text, "role=\"alert\"[^>]*>([^<]+)").Groups[1].Value;

        await server.Tenants.DeleteAsync(Server.PlatformAdmin, Guid.Parse(tenant["id"]), tenant["name"], CancellationToken.None);
        await server.UntilNoneAsync("SELECT 1 FROM AspNetUsers WHERE Email = 'dan@sessions.example'");

        string signIn = (await user.SendAsync("GET /")).Text.Replace(server.Url, "");
        Assert.Contains("account has been deleted", (await user.SendAsync($"GET {signIn}")).Text);
        Assert.NotEmpty(await RefusalAsync("nobody@sessions.example"));
        Assert.Equal(await RefusalAsync("nobody@sessions.example"), await RefusalAsync("dan@sessions.example"));
    }

    [Fact]
    public async Task A_password_link_ends_when_the_password_is_changed_in_another_way()
    {
        WebUser user = await (await server.NewTenantAsync()).NewUserAsync("viewer", "cat@sessions.example");
        string link = (
            await Processes.RunAsync(
                Processes.LoadForecast,
                "admin",
                "reset-account",
                "cat@sessions.example",
                "--home",
                server.Home.Root
            )
        ).Output.Trim();
        await user.SignInAsync("cat@sessions.example");
        async Task<string> ChangeAsync(string present) =>
            (
                await user.SubmitAsync(
                    "/account",
                    "password",
                    ("present", present),
                    ("new", "a new synthetic one"),
                    ("again", "a new synthetic one")
                )
            ).Text;

        await ChangeAsync("not the password");
        Assert.Contains("Choose a new password", (await user.SendAsync($"GET {link}")).Text);
        Assert.Contains("Changed the password", await ChangeAsync(WebUser.Password));
        Assert.Contains("This link does not work", (await user.SendAsync($"GET {link}")).Text);
    }

    [Theory]
    [InlineData("{'isDisabled': true}", 401)]
    [InlineData("{'role': 'analyst'}", 401)]
    [InlineData("{'isDisabled': true, 'keepsKeys': true}", 200)]
    public async Task The_keys_of_an_admin_who_leaves_are_revoked_with_those_that_they_made_unless_they_are_kept(
        string change,
        int status
    )
    {
        Client admin = await server.NewTenantAsync();
        string ann = $"ann@{Guid.NewGuid()}.example";
        await admin.NewUserAsync("tenant-admin", ann);
        await admin.NewUserAsync("tenant-admin", $"bob@{Guid.NewGuid()}.example");
        Answer own = await admin.DoAsync("POST /keys", "{'name': 'Own', 'role': 'tenant-admin'}");
        await server.QueryAsync($"UPDATE ApiKeys SET CreatedBy = '{ann}' WHERE Id = upper('{own["id"]}')");
        Client first = new(server.Url, own["apiKey"]),
            second = new(server.Url, (await first.DoAsync("POST /keys", "{'name': 'Spare', 'role': 'viewer'}"))["apiKey"]);
        await first.InviteAsync($"friend@{Guid.NewGuid()}.example", "tenant-admin");
        JsonNode member = (await admin.DoAsync("GET /users")).Json["items"]![0]!;

        await admin.DoAsync($"PATCH /users/{member["id"]}", change);

        Assert.Equal(2, (int)member["keys"]!);
        Assert.Equal(
            (status, status),
            ((await first.SendAsync("GET /portfolios")).Status, (await second.SendAsync("GET /portfolios")).Status)
        );
        Assert.Equal(status == 200 ? "1" : "0", (await admin.DoAsync("GET /invitations"))["total"]);
        Assert.Equal("2", (await admin.DoAsync($"GET /audit?topic=keys&search=which+{ann}+made"))["total"]);
    }

    [Fact]
    public async Task A_list_that_is_downloaded_as_csv_is_in_the_audit_log()
    {
        Client admin = await server.NewTenantAsync();

        await admin.DoAsync("GET /users");
        await admin.SendAsync("GET /users", accept: "text/csv");

        Assert.Equal(
            "Downloaded page 1 of /api/v1/users as CSV.",
            (string?)Assert.Single((await admin.DoAsync("GET /audit?topic=exports")).Json["items"]!.AsArray())!["text"]
        );
    }
}
