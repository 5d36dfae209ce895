using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Forecasting.Views;

namespace LoadForecast.Core.Tests.Groups;

public class GroupingStudyTests
{
    private static readonly MeterHistory[] Homes = Synthetic.Homes(12, 21).Histories();

    [Theory]
    [InlineData("grouping=kmeans clusters=auto")]
    [InlineData("grouping=kmeans clusters=3 cluster_on=load")]
    [InlineData("grouping=random pool_size=4")]
    [InlineData("grouping=consistency")]
    [InlineData("grouping=attribute attribute=heating")]
    public void A_preview_shows_the_groups_that_a_run_would_find(string settings)
    {
        ModelOptions options = new ModelDescriptor("m", "", [Horizon.Next], learns: true).Resolve(Synthetic.Settings(settings));

        var study = GroupingStudy.Load(Study(GroupingRule.Of(options)).Save());

        Assert.True(study.Grouping.Groups.Count > 1);
        Assert.Equal(Homes.GroupedBy(options, seed: 0).Save(), study.Grouping.Save());
    }

    [Fact]
    public void The_silhouette_by_K_agrees_with_scikit_learn()
    {
        MeterTraits[] meters =
        [
            .. Reference
                .Get<double[][]>("kmeans", "points")
                .Select((point, i) => new MeterTraits($"{i}", Synthetic.Settings(""), point, 0)),
        ];

        var study = GroupingStudy.Of(
            meters,
            new GroupingRule(GroupingKind.KMeans, Profile: ProfileKind.Load),
            new TimeGrid(60),
            new Work()
        );

        Assert.Equal(Enumerable.Range(2, 9), study.Silhouettes.Select(at => at.Clusters));
        Assert.Equal(
            Reference.Get<double>("kmeans", "silhouette"),
            study.Silhouettes.Single(at => at.Clusters == 4).Silhouette,
            1e-9
        );
        Assert.Equal(Reference.Get<int>("kmeans", "best_k"), study.Grouping.Groups.Count);
    }

    [Fact]
    public void A_groups_profile_is_the_mean_of_its_meters_in_kW()
    {
        MeterTraits Meter(string id, params double[] kwh) => new(id, Synthetic.Settings("kind=x"), kwh, 0);
        var rule = new GroupingRule(GroupingKind.Attribute, Attribute: "kind");

        var study = GroupingStudy.Of([Meter("a", 1, 3), Meter("b", 10, 10), Meter("new")], rule, new TimeGrid(30), new Work());

        Assert.Equal([11, 13], study.MeanProfile(study.Grouping.Groups[0], ProfileKind.Load)!);
        Assert.Equal([0.75, 1.25], study.MeanProfile(study.Grouping.Groups[0], ProfileKind.Shape)!);
    }

    [Fact]
    public void Applied_to_other_meters_a_grouping_keeps_its_moves_places_strangers_and_drops_empty_groups()
    {
        string[] ids = [.. Homes.Select(meter => meter.Id)];
        var saved = new Grouping(
            GroupingKind.Attribute,
            [new("home", [ids[0], ids[1]]), new("special", [ids[2]]), new("emptied", [ids[3]]), new("left", ["gone"])],
            Attribute: "segment"
        );

        Grouping applied = saved.Move(ids[1], "special").Move(ids[3], "home").AppliedTo(Homes[..5]);

        Assert.Equal(["home", "special"], applied.Groups.Select(group => group.Name));
        Assert.Equal(
            [
                [ids[0], ids[3], ids[4]],
                [ids[1], ids[2]],
            ],
            applied.Groups.Select(group => group.Meters)
        );
    }

    [Theory]
    [InlineData("nobody", "pool 1", "no meter 'nobody'")]
    [InlineData("synthetic-home-001", "pool 9", "no group 'pool 9'")]
    public void A_move_names_what_it_cannot_find(string meter, string group, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => Study(new GroupingRule(GroupingKind.Random, 4)).Grouping.Move(meter, group))
                .Message
        );

    private static GroupingStudy Study(GroupingRule rule) =>
        GroupingStudy.Of([.. Homes.Select(meter => GroupingStudy.TraitsOf(meter, rule)!)], rule, new TimeGrid(60), new Work());
}
