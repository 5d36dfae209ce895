using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class SavedGroupingTests : TestPlatform
{
    private static readonly Dataset Homes = Synthetic.Homes(8, 20);
    private static readonly GroupingRule Clusters = new(GroupingKind.KMeans),
        Pools = new(GroupingKind.Random, Size: 4);

    private GroupingStore Groupings => Get<GroupingStore>();

    [Theory]
    [InlineData(GroupingKind.KMeans, null)]
    [InlineData(GroupingKind.Consistency, 3)]
    public async Task By_default_a_grouping_sees_nothing_of_the_default_test_period(GroupingKind kind, int? size)
    {
        var rule = new GroupingRule(kind, size);
        int testStart = Homes.Calendar.StartOf(Synthetic.Monday.PlusDays(16));
        await ImportAsync(Homes);
        GroupingView before = await DraftAsync(rule);

        await ImportAsync(
            Homes.WithMeters(
                Homes.Meters.Select(meter => meter.Changed((step, kwh) => step < testStart ? kwh : kwh + (step % 5)))
            )
        );

        Assert.Equal(new DateOnly(2024, 1, 19), before.Saved.SawLoadUntil);
        Assert.Equal(before.Study!.Save(), (await DraftAsync(rule)).Study!.Save());
        Assert.NotEqual(before.Study.Save(), (await DraftAsync(rule, new DateOnly(2024, 1, 24))).Study!.Save());
    }

    [Fact]
    public async Task A_named_grouping_is_listed_with_its_moves_and_outlives_later_drafts()
    {
        await ImportAsync(Homes);
        GroupingView draft = await DraftAsync(Pools);
        string meter = draft.Study!.Grouping.Groups.Single(group => group.Name == "pool 1").Meters[0];
        Assert.Null(draft.Saved.SawLoadUntil);
        Assert.Empty(await Groupings.ListAsync(Analyst, PortfolioId, Token));

        await Groupings.MoveAsync(Analyst, draft.Saved.Id, meter, "pool 2", Token);
        await Groupings.MoveAsync(Analyst, draft.Saved.Id, meter, "pool 2", Token);
        await Groupings.NameAsync(Analyst, draft.Saved.Id, " Pools ", Token);
        await DraftAsync(Clusters);
        await DraftAsync(Pools);

        await using PlatformDb db = Open();
        SavedGrouping saved = Assert.Single(await Groupings.ListAsync(Analyst, PortfolioId, Token));
        Grouping grouping = (await db.ReadGroupingAsync(PortfolioId, saved.Id, Token)).Grouping;
        Assert.Equal(("Pools", 1, saved.LastDay), (saved.Name, saved.Moves, saved.SawLoadUntil));
        Assert.Equal([3, 5], grouping.Groups.Select(group => group.Meters.Count));
        Assert.Contains(meter, grouping.Groups[1].Meters);
        Assert.Equal(
            (2, 2),
            (await db.Groupings.CountAsync(Token), await db.Jobs.CountAsync(job => job.Kind == JobKind.StudyGrouping, Token))
        );
    }

    [Fact]
    public async Task A_draft_that_cannot_be_made_says_why_and_cannot_be_saved()
    {
        await ImportAsync(Homes);

        GroupingView early = await DraftAsync(Clusters, new DateOnly(2024, 1, 10));

        Assert.Contains("Choose a later last day", early.Job.Error);
        Assert.Contains(
            "no groups yet",
            (await Assert.ThrowsAsync<InputException>(() => Groupings.NameAsync(Analyst, early.Saved.Id, "x", Token))).Message
        );
        Assert.Contains(
            "the meters have none",
            (await DraftAsync(new GroupingRule(GroupingKind.Attribute, Attribute: "tariff"))).Job.Error
        );
        await Assert.ThrowsAsync<InputException>(() => DraftAsync(Pools with { Size = null }));
        await Assert.ThrowsAsync<InputException>(() => DraftAsync(new GroupingRule(GroupingKind.Single)));
    }

    [Fact]
    public async Task A_viewer_changes_no_grouping_and_another_tenant_finds_none()
    {
        await ImportAsync(Homes);
        Guid id = (await DraftAsync(Pools)).Saved.Id;
        await Groupings.NameAsync(Analyst, id, "Pools", Token);
        Func<Caller, Task>[] changes =
        [
            caller => Groupings.DraftAsync(caller, PortfolioId, Pools, null, Token),
            caller => Groupings.NameAsync(caller, id, "Mine", Token),
            caller => Groupings.MoveAsync(caller, id, Homes.Meters[0].Id, "pool 1", Token),
            caller => Groupings.DeleteAsync(caller, id, Token),
        ];

        foreach (Func<Caller, Task> change in changes)
        {
            await Assert.ThrowsAsync<ForbiddenException>(() => change(Analyst with { Role = Role.Viewer }));
            await Assert.ThrowsAsync<NotFoundException>(() => change(Rival));
        }

        await Assert.ThrowsAsync<NotFoundException>(() => Groupings.GetAsync(Rival, id, Token));
        Assert.Empty(await Groupings.ListAsync(Rival, PortfolioId, Token));
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private async Task ImportAsync(Dataset data)
    {
        await UploadAsync(data.ToCsv());
        await IdleAsync();
    }

    private async Task<GroupingView> DraftAsync(GroupingRule rule, DateOnly? lastDay = null)
    {
        Guid id = await Groupings.DraftAsync(Analyst, PortfolioId, rule, lastDay, Token);
        await IdleAsync();
        return await Groupings.GetAsync(Analyst, id, Token);
    }
}
