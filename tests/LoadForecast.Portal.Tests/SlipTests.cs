using Bunit;
using LoadForecast.Platform.Accounts;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Admin;
using LoadForecast.Portal.DemandResponse;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

/// <summary>A slip of the hand on a real page: one press too many, or an arrow key in a list.</summary>
public class SlipTests : RunPagesTest
{
    private Caller Admin => Analyst with { Role = Role.TenantAdmin };

    [Fact]
    public async Task A_second_press_makes_no_second_programme()
    {
        await UploadAsync(Synthetic.Homes(2, 35).ToCsv());
        await IdleAsync();
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<ProgrammesPage>(context, Admin, PortfolioId);
        await page.WaitForElementAsync("form.fields", Patience);

        await SaveAsync(page, "Name", "Evenings");
        await page.InvokeAsync(() => page.Find("form.fields").SubmitAsync());

        Assert.Single(await Get<ProgrammeStore>().ListAsync(Admin, PortfolioId, Token));
    }

    [Fact]
    public async Task A_second_press_keeps_an_invitations_link_and_shows_no_error()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<UsersPage>(context, Admin, default);
        await SaveAsync(page, "Email", "ann@one.example");
        string link = page.Find(".shown-once code").TextContent;

        await page.InvokeAsync(() => page.Find("form").SubmitAsync());

        Assert.Empty(page.FindAll(".refusal"));
        Assert.Equal([link], page.FindAll(".shown-once code").Select(shown => shown.TextContent));
    }

    [Fact]
    public async Task Passing_through_the_list_of_roles_saves_none()
    {
        await using PlatformDb db = Open();
        db.Add(
            new User
            {
                UserName = "ann@one.example",
                Email = "ann@one.example",
                TenantId = Admin.TenantId,
                Role = Role.Viewer,
            }
        );
        await db.SaveChangesAsync(Token);
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<UsersPage>(context, Admin, default);
        async Task<Role> StoredAsync() => Assert.Single(await Get<Staff>().ListAsync(Admin, Token)).Role;

        await page.InvokeAsync(() => page.Find("[aria-label='Role of ann@one.example']").ChangeAsync("Analyst"));
        Assert.Equal(Role.Viewer, await StoredAsync());

        await PressAsync(page, "Save role");
        await PressAsync(page, "Change role");
        Assert.Equal(Role.Analyst, await StoredAsync());
    }
}
