using Bunit;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.DemandResponse;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

public class BulkChangeTests : RunPagesTest
{
    private static readonly Standing Enrolled = new(CandidateState.Enrolled),
        Rejected = new(CandidateState.Rejected, "Medical equipment"),
        Shortlisted = new(CandidateState.Shortlisted),
        New = new();

    private Guid _id;

    private Caller Manager => Analyst with { Role = Role.AccountManager };

    [Fact]
    public async Task Enrolled_and_rejected_customers_can_be_left_out_of_a_change_to_all()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await ApplyToAllAsync(context);
        Assert.Contains("1 enrolled customer and 1 rejected customer", page.Find(".bulk [role=alert]").TextContent);
        Assert.Equal([Enrolled, Rejected, New, New], await StandingsAsync());

        await PressAsync(page, "Change only the other 2");

        Assert.Equal([Enrolled, Rejected, Shortlisted, Shortlisted], await StandingsAsync());
    }

    [Fact]
    public async Task A_change_to_all_is_undone_with_the_reasons_but_not_over_a_colleagues_later_one()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await ApplyToAllAsync(context);
        await PressAsync(page, "Replace those decisions");
        Assert.All(await StandingsAsync(), standing => Assert.Equal(Shortlisted, standing));
        await DecideAsync(4, Shortlisted, Enrolled);

        await PressAsync(page, "Undo for 4 customers");

        Assert.Equal([Enrolled, Rejected, New, Enrolled], await StandingsAsync());
        Assert.StartsWith(
            "Undone for 3 customers. 1 customer had been changed again",
            page.Find(".bulk [role=status]").TextContent
        );
    }

    [Fact]
    public async Task A_ticked_customer_who_has_left_the_list_is_no_longer_ticked()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<IComponent> page = await TickAllAsync(context, "state=new");
        Assert.Equal("2 ticked", page.Find(".bulk [role=status]").TextContent);
        await DecideAsync(3, New, Enrolled);

        await page.InvokeAsync(() => page.Instance.SetParametersAsync(ParameterView.Empty));

        Assert.Equal("1 ticked", page.Find(".bulk [role=status]").TextContent);
    }

    private async Task<IRenderedComponent<IComponent>> ApplyToAllAsync(BunitContext context)
    {
        IRenderedComponent<IComponent> page = await TickAllAsync(context);
        await page.InvokeAsync(() => page.Find(".bulk").SubmitAsync());
        return page;
    }

    private async Task<IRenderedComponent<IComponent>> TickAllAsync(BunitContext context, string query = "")
    {
        await UploadAsync(Synthetic.Homes(4, 35).ToCsv());
        await IdleAsync();
        var terms = new ProgrammeTerms(new ProgrammeRules(new ClockWindow(17 * 60, 20 * 60)));
        _id = await Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, "Evenings", terms, Token);
        await IdleAsync();
        await DecideAsync(1, New, Enrolled);
        await DecideAsync(2, New, Rejected);
        await IdleAsync();
        IRenderedComponent<IComponent> page = await OpenAsync<QueuePage>(context, Manager, _id, query);
        await page.WaitForElementAsync(".bulk", Patience);
        await PressAsync(page, "Tick all");
        return page;
    }

    private async Task DecideAsync(int home, Standing seen, Standing wanted) =>
        await Get<CandidateDecisions>()
            .ChangeAsync(
                Manager,
                _id,
                new Dictionary<string, Standing> { [$"synthetic-home-00{home}"] = seen },
                new(wanted.State, wanted.Reason),
                Token
            );

    private async Task<IEnumerable<Standing>> StandingsAsync() =>
        (await Get<CandidateLookup>().ListAllAsync(Manager, _id, new QueueQuery(), Token))
            .OrderBy(item => item.MeterId, StringComparer.Ordinal)
            .Select(item => item.Standing);
}
