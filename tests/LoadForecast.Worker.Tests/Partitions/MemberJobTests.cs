using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Tests.Partitions;

public class MemberJobTests : PartitionedTest
{
    [Fact]
    public async Task The_members_of_auto_are_jobs_of_their_own_and_give_the_model_that_one_process_fits()
    {
        const string Auto = "auto budget_minutes=0.15 explain=false";
        await WaitUntilAsync(Start, "05:00");
        await UploadDaysAsync(Sites, Start.PlusDays(-40), Start.PlusDays(-1));
        ModelVersion tested = (await BacktestAsync(Spec, "week-mean reconcile=false"))[0];
        await using PlatformDb db = Open();

        // A refit takes its recipe from the version, so this spares a backtest of auto.
        Entry entry = Models.Entry("auto", Spec.Horizon, Synthetic.Settings(Auto["auto ".Length..]));
        byte[] recipe = (tested.ReadRecipe() with { Model = "auto", Options = entry.Options.Values }).Save();
        await db.ModelVersions.ExecuteUpdateAsync(set => set.SetProperty(version => version.Recipe, recipe), Token);
        HashSet<string> lost = await WhileLosingWorkersAsync(() => PromoteAsync(tested), JobKind.Fit);

        Assert.Superset(new HashSet<string> { "Fit 0", "Fit part 1" }, lost);
        Clock.Now += TimeSpan.FromDays(2);
        await UploadDaysAsync(Sites, Start, Start.PlusDays(1));
        await IdleAsync();
        await AssertAsInBacktestAsync(
            await IssuedAsync(),
            new Split(Start.PlusDays(-40), Start.PlusDays(1), Start.PlusDays(1)),
            Spec,
            Auto
        );
    }
}
