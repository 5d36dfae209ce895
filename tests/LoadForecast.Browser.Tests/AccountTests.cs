using System.Text.RegularExpressions;
using Microsoft.Playwright;
using OtpNet;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class AccountTests
{
    private const string Tenant = "<b>Volt</b> & Co",
        Ann = "ann@volt.example",
        Bob = "bob@volt.example";

    [Fact]
    public async Task An_invited_admin_requires_two_factor_and_a_reset_password_does_not_get_past_it()
    {
        await using var site = new Installation();
        await (await site.SetUpAsync(Tenant, Ann)).DisposeAsync();
        await using Visitor ann = await site.OpenMailAsync(Ann);
        IPage page = ann.Page;
        await ann.SeesAsync($"Join {Tenant}");
        await Installation.ChoosePasswordAsync(ann, "Create account");
        await ann.FollowAsync(Ann);
        await ann.FillAsync("Present password", Installation.Password);
        await Installation.ChoosePasswordAsync(ann, "Change password", "a second synthetic one");
        await ann.SeesAsync("Changed the password");
        await ann.CheckAccessibilityAsync();

        await page.GotoAsync("/users");
        await ann.PressAsync("Require it");
        await ann.PressAsync("Require of everyone");
        await ann.SignInAsync(Ann, "a second synthetic one");
        await ann.SeesAsync("Your organisation requires it.");
        await page.GotoAsync("/users");
        await ann.SignInAsync(Ann, "a second synthetic one");
        var app = new Totp(Base32Encoding.ToBytes((await page.Locator(".key").InnerTextAsync()).Replace(" ", "")));
        await ann.FillAsync("Code from the app", "12345");
        await ann.PressAsync("Turn on");
        await ann.SeesAsync("The code is wrong.");
        await ann.CheckAccessibilityAsync();
        await ann.FillAsync("Code from the app", app.ComputeTotp());
        await ann.PressAsync("Turn on");
        string recovery = await page.Locator(".recovery-codes code").First.InnerTextAsync();
        await ann.FollowAsync("I have kept them");
        await Expect(ann.Table("Users")).ToContainTextAsync("Reset two-factor");

        await ann.PressAsync("Sign out");
        await ann.FollowAsync("I cannot sign in");
        foreach (string email in new[] { "nobody@volt.example", Ann })
        {
            await ann.SeesAsync("Reset your password");
            await ann.FillAsync("Email", email);
            await ann.PressAsync("Send a link");
            await ann.SeesAsync($"If {email} has an account");
        }

        await page.GotoAsync(await site.MailedLinkAsync(Ann));
        await Installation.ChoosePasswordAsync(ann, "Save password", "a third synthetic one");
        await ann.SeesAsync("The six digits from your authenticator app");
        await page.GotoAsync("/account/authenticator");
        await GiveCodeAsync(ann, recovery.ToLowerInvariant());
        await ann.SeesAsync("You signed in with a recovery code.");
        await ann.FollowAsync("Keep the app that I have");
        await ann.PressAsync("Sign out");
        await ann.SignInAsync(Ann, "a third synthetic one");
        await GiveCodeAsync(ann, recovery);
        await ann.SeesAsync("The code is wrong, or has been used.");
        await GiveCodeAsync(ann, app.ComputeTotp(DateTime.UtcNow.AddSeconds(30)));

        await ann.FollowAsync(Ann);
        await ann.SeesAsync("9 recovery codes left");
        await ann.FollowAsync("Move to another app");
        await ann.FillAsync("Code from the old app, or a recovery code", app.ComputeTotp(DateTime.UtcNow.AddSeconds(60)));
        await ann.CheckAccessibilityAsync();
        await ann.FillAsync(
            "Code from the new app",
            new Totp(Base32Encoding.ToBytes((await page.Locator(".key").InnerTextAsync()).Replace(" ", ""))).ComputeTotp()
        );
        await ann.PressAsync("Use this app");
        await ann.SeesAsync("Two-factor sign-in is on");
        await page.GotoAsync("/audit");
        await page.GetByLabel("Search by person or text").FillAsync("RECOVERY");
        await Expect(ann.Table("Audit log").Locator("tbody tr:has(td)"))
            .ToHaveTextAsync([new Regex("Signed in with a recovery code from 127.0.0.1")]);
        await ann.CheckAccessibilityAsync();
        Assert.Equal(
            2,
            File.ReadAllLines(
                await (await page.RunAndWaitForDownloadAsync(() => ann.FollowAsync("Export as CSV"))).PathAsync()
            ).Length
        );
    }

    [Fact]
    public async Task Single_sign_on_admits_only_invited_users_and_open_tabs_lose_what_is_taken_away()
    {
        await using var site = new Installation();
        await using Visitor root = await site.SetUpAsync(Tenant, Ann);
        await using Visitor ann = await site.OpenMailAsync(Ann);
        await Installation.ChoosePasswordAsync(ann, "Create account");
        site.Provider.Subject = "ann";
        await ann.FollowAsync(Ann);
        await ann.PressAsync("Connect Contoso");
        await ann.SeesAsync("You can sign in with Contoso.");
        await ann.Page.GotoAsync("/users");
        await ann.FillAsync("Email", Bob);
        await ann.Page.GetByLabel("Role", new() { Exact = true }).SelectOptionAsync("Analyst");
        await ann.PressAsync("Invite");
        await ann.SeesAsync("Open invitations");
        await ann.CheckAccessibilityAsync();

        await using Visitor bob = await site.OpenMailAsync(Bob);
        string invitation = bob.Page.Url;
        foreach (
            (string? subject, string message) in new[]
            {
                (null, "cancelled, refused or took too long"),
                ("bob", "This identity has no account here."),
            }
        )
        {
            site.Provider.Subject = subject;
            await bob.Page.GotoAsync("/");
            await bob.PressAsync("Sign in with Contoso");
            await bob.SeesAsync(message);
        }

        foreach ((string subject, string message) in new[] { ("ann", "belongs to another account"), ("bob", $"{Bob} · Analyst") })
        {
            site.Provider.Subject = subject;
            await bob.Page.GotoAsync(invitation);
            await bob.PressAsync("Join with Contoso");
            await bob.SeesAsync(message);
        }

        // Bob's tab stays open and untouched each time, until it shows the sign-in page.
        await ann.Page.ReloadAsync();
        await ChangeRoleAsync(ann, Bob, "Viewer");
        await Expect(bob.Page.Locator("body")).ToContainTextAsync("You were signed out", new() { Timeout = 60_000 });
        await bob.PressAsync("Sign in with Contoso");
        await bob.SeesAsync($"{Bob} · Viewer");
        await ann.PressAsync($"Disable {Bob}");
        await ann.PressAsync("Disable user");
        await bob.PressAsync("Sign in with Contoso");
        await bob.SeesAsync("Your account is disabled.");
        await ChangeRoleAsync(ann, Ann, "Viewer");
        await ann.SeesAsync("is the last admin");
        await Expect(RoleList(ann, Ann)).ToHaveValueAsync("TenantAdmin");

        // The same refusal again must put the list back again.
        await ChangeRoleAsync(ann, Ann, "Analyst");
        await Expect(RoleList(ann, Ann)).ToHaveValueAsync("TenantAdmin");
        await ann.Page.SetViewportSizeAsync(390, 800);
        Assert.True(
            await ann.Table("Users").EvaluateAsync<bool>("table => table.offsetWidth <= table.parentElement.clientWidth")
        );
        await ann.Page.SetViewportSizeAsync(1280, 800);

        await root.FillAsync("Meters", "50");
        await root.PressAsync("Save quotas");
        await root.SeesAsync("of 50");
        await root.CheckAccessibilityAsync();
        await root.PressAsync("Suspend");
        await root.PressAsync("Suspend tenant");
        await ann.SignInAsync(Ann, Installation.Password);
        await ann.SeesAsync("is suspended");
        await root.PressAsync("Resume");
        await root.SeesAsync("Active");
        site.Provider.Subject = "ann";
        await ann.PressAsync("Sign in with Contoso");
        await ann.SeesAsync($"{Ann} · Tenant admin");
        await ann.Page.GotoAsync("/data");
        await ann.SeesAsync("of 50");
        await ann.CheckAccessibilityAsync();

        await root.FillAsync("Type the tenant's name to confirm", Tenant);
        await root.PressAsync("Delete for good");
        await root.SeesAsync("There are no tenants yet.");
        await root.OpenTabAsync("Audit log");
        await root.SeesAsync($"Deleted {Tenant}");
        await ann.SeesAsync("Your organisation's account has been deleted");
    }

    [Fact]
    public async Task An_open_tab_changes_nothing_once_its_user_is_signed_out_or_disabled_and_their_keys_end_with_them()
    {
        await using var site = new Installation();
        await (await site.SetUpAsync(Tenant, Ann)).DisposeAsync();
        await using Visitor ann = await site.OpenMailAsync(Ann);
        await Installation.ChoosePasswordAsync(ann, "Create account");
        await ann.FollowAsync("Admin");
        await ann.FillAsync("Email", Bob);
        await ann.Page.GetByRole(AriaRole.Button, new() { Name = "Invite" }).DblClickAsync();
        await using Visitor bob = await site.OpenMailAsync(Bob);
        await Installation.ChoosePasswordAsync(bob, "Create account");
        await bob.SeesAsync($"{Bob} · Viewer");

        // The keys pass through two other roles, and neither is saved.
        await ann.Page.ReloadAsync();
        foreach (string key in Enumerable.Repeat("ArrowDown", 3))
        {
            await RoleList(ann, Bob).PressAsync(key);
        }

        await ChangeRoleAsync(ann, Bob, "TenantAdmin");
        await bob.SignInAsync(Bob, Installation.Password);
        await bob.FollowAsync("Admin");
        await bob.OpenTabAsync("API keys");
        await bob.FillAsync("Name", "Nightly");
        await bob.PressAsync("Create key");
        await bob.SeesAsync("Copy it now.");

        IPage second = await bob.Page.RunAndWaitForPopupAsync(() => bob.Page.EvaluateAsync("void window.open('/keys')"));
        second.SetDefaultTimeout((float)Processes.Patience.TotalMilliseconds);
        await second.GetByLabel("Name", new() { Exact = true }).FillAsync("After signing out");
        await bob.PressAsync("Sign out");
        await bob.SeesAsync("I cannot sign in");
        await SubmitLateAsync(second, "You were signed out.");

        await bob.SignInAsync(Bob, Installation.Password);
        await bob.FollowAsync("Admin");
        await bob.OpenTabAsync("API keys");
        await bob.FillAsync("Name", "After being disabled");
        await ann.Page.ReloadAsync();
        await ann.PressAsync($"Disable {Bob}");
        await ann.SeesAsync("Keep the 1 API key that they made.");
        await ann.CheckAccessibilityAsync();
        await ann.PressAsync("Disable user");
        await Expect(ann.Table("Users")).ToContainTextAsync("Disabled");
        await SubmitLateAsync(bob.Page, "something changed in your account");

        await ann.OpenTabAsync("API keys");
        await Expect(ann.Table("Keys").Locator("tbody tr"))
            .ToHaveTextAsync([new Regex("Nightly.*Revoked", RegexOptions.Singleline)]);
        await ann.Page.GotoAsync("/audit?search=changed+the+role");
        await Expect(ann.Table("Audit log").Locator("tbody tr:has(td)"))
            .ToHaveTextAsync([new Regex("from viewer to tenant admin")]);
    }

    private static ILocator RoleList(Visitor admin, string email) =>
        admin.Page.GetByLabel($"Role of {email}", new() { Exact = true });

    private static async Task ChangeRoleAsync(Visitor admin, string email, string role)
    {
        await RoleList(admin, email).SelectOptionAsync(role);
        await admin.PressAsync($"Save role of {email}");
        await admin.PressAsync("Change role");
    }

    // The tab's own timer may be first, and then there is no button left to press.
    private static async Task SubmitLateAsync(IPage tab, string reason)
    {
        await Task.WhenAny(
            tab.GetByRole(AriaRole.Button, new() { Name = "Create key" }).ClickAsync(),
            tab.GetByText(reason).WaitForAsync()
        );
        await Expect(tab.Locator("body")).ToContainTextAsync(reason);
    }

    private static async Task GiveCodeAsync(Visitor visitor, string code)
    {
        await visitor.FillAsync("Code", code);
        await visitor.PressAsync("Continue");
    }
}
