using Bunit;
using LoadForecast.Core.Options;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Groupings;
using LoadForecast.Portal.Runs;
using Microsoft.AspNetCore.Components;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Portal.Tests;

public class RunFormTests : RunPagesTest
{
    [Theory]
    [InlineData("outside the data", "Test to", "2030-01-01")]
    [InlineData("out of range", "Conditions", "Own", "Data delay in hours", "-3")]
    [InlineData("hides all of the 2 training days", "Test from", "2024-01-10", "Conditions", "Own", "Data delay in hours", "48")]
    [InlineData("Give a time of day like 10:00", "Gate closure", "noon")]
    [InlineData("has not stated its gate closure", "Gate closure", "")]
    [InlineData("Give a whole number from 1 to 336", "Horizon", "hours", "Number of hours", "0")]
    [InlineData("Give a whole number", "Random start", "lucky")]
    [InlineData("A sample cannot have 0 meters", "Meters to include", "Sample", "Sample size", "0")]
    [InlineData("No meter is selected", "Meters to include", "Listed")]
    [InlineData("no meter '<b>'", "Meters to include", "Listed", "Meter ids", "synthetic-home-001\n<b>")]
    [InlineData("Option budget_minutes of auto cannot be 'soon'", "Minutes for training", "soon")]
    [InlineData("needs meter attributes", "Meters that share a model", "attribute")]
    [InlineData("Give two or more values", "Sweep", "budget_minutes")]
    [InlineData("'0' does not fit", "Sweep", "clusters", "Values to try", "2, 0")]
    public async Task The_form_says_what_is_wrong_at_once_and_starts_nothing(string message, params string[] fieldsAndValues)
    {
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenFormAsync(inputs);
        await PressAsync(page, "Options");

        await FillAsync(page, fieldsAndValues);
        Assert.Contains(message, page.Find("[role=alert]").TextContent);
        await SubmitAsync(page);

        Assert.Contains(message, page.Find("[role=alert]").TextContent);
        Assert.Empty(await RunsAsync());
    }

    [Theory]
    [InlineData("every forecast will fall back", "Test from", "2024-01-12")]
    [InlineData("cannot say whether the winner's lead is real")]
    [InlineData("shorter than the horizon", "Horizon", "7d")]
    [InlineData("stress test will be left out", "Weather stress test", "true")]
    [InlineData("fewer clusters than it asks for", "Meters that share a model", "kmeans")]
    [InlineData(
        "'Speed of correction' of Automatic blend changes nothing unless 'Correct by recent errors' is 'Yes'",
        "Sweep",
        "eta",
        "Values to try",
        "0.1, 0.2"
    )]
    [InlineData("listed more than once", "Sweep", "budget_minutes", "Values to try", "1, 1.0")]
    public async Task The_form_warns_of_what_will_disappoint(string warning, params string[] fieldsAndValues)
    {
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenFormAsync(inputs);
        await PressAsync(page, "Options");

        await FillAsync(page, fieldsAndValues);

        Assert.Contains(page.FindAll(".notice.warning"), notice => notice.TextContent.Contains(warning));
        Assert.Empty(page.FindAll("[role=alert]"));
    }

    [Fact]
    public async Task The_form_offers_the_catalogue_and_starts_the_recommended_run_once_however_often_it_is_sent()
    {
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenFormAsync(inputs);
        Assert.Equal(
            Models.Models.Select(model => ModelWords.Model(model.Id)),
            Field(page, "Model to add").Children.Select(option => option.TextContent)
        );
        Assert.Equal("2024-01-24", Field(page, "Test from").GetAttribute("value"));

        await SubmitAsync(page);
        await SubmitAsync(page);

        RunView run = Assert.Single(await RunsAsync());
        Assert.Equal([ModelCatalogue.Default, ModelCatalogue.Baseline], run.Entries.Select(entry => entry.Label));
        Assert.EndsWith($"runs/{run.Run.Id}", AddressIn(inputs));
        Assert.Equal((new TimeOnly(10, 0), 24, ScoreLevel.Total), (run.Run.IssueTime, run.Run.DelayHours, run.Run.RanksOn));
    }

    [Fact]
    public async Task The_gate_closure_is_asked_for_once_and_a_clone_keeps_its_own_conditions()
    {
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenFormAsync(inputs),
            stale = await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId);
        await PressAsync(page, "Remove Automatic blend");
        await PressAsync(stale, "Remove Automatic blend");
        await FillAsync(page, "Gate closure", "11:30", "Horizon", "days", "Number of days", "3", "Rank on", "Meters");
        await FillAsync(page, "Days between retrainings", "2");
        Assert.Contains("That is assumed until", page.Find(".conditions").TextContent);
        Assert.DoesNotContain("lstm", Field(page, "Model to add").TextContent);
        await SubmitAsync(page);
        Guid first = (await RunsAsync())[0].Run.Id;
        await SubmitAsync(stale);

        page = await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId);
        Assert.DoesNotContain(page.FindAll("label"), label => label.TextContent == "Gate closure");
        Assert.Contains("Issued at 11:30 the day before", page.Find(".conditions").TextContent);

        await Get<PortfolioStore>().SetGateClosureAsync(Analyst, PortfolioId, new TimeOnly(9, 0), Token);
        await SubmitAsync(await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId, $"clone={first}"));

        Run clone = (await RunsAsync())[0].Run;
        Assert.Equal(
            ("Copy of Run 1", new ForecastSpec(Horizon.Days(3), 24, new TimeOnly(11, 30)), ScoreLevel.Meters, 2),
            (clone.Name, clone.Spec, clone.RanksOn, clone.RetrainEveryDays)
        );
    }

    [Fact]
    public async Task A_papers_template_brings_the_papers_conditions_and_takes_them_away_again()
    {
        await UploadAsync(Synthetic.Homes(3, 20).ToCsv());
        await IdleAsync();
        var form = new RunForm(await Get<RunPlanner>().SurveyAsync(Analyst, PortfolioId, Token));
        (TimeOnly?, double, ScoreLevel) Start(string id)
        {
            form.Start(Models.Templates.Single(template => template.Id == id));
            RunRequest request = form.ToRequest();
            return (request.IssueTime, request.DelayHours, request.RanksOn);
        }

        Assert.Equal((null, 0, ScoreLevel.Meters), Start("chen"));
        Assert.Equal((new TimeOnly(10, 0), 24, ScoreLevel.Total), Start("quick"));
    }

    [Fact]
    public async Task A_sweep_on_some_meters_is_started_as_typed_and_its_clone_is_the_same()
    {
        await UploadAsync(
            "meter_id,tariff\nsynthetic-home-001,flat\nsynthetic-home-002,flat\nsynthetic-home-003,night\n",
            UploadKind.Attributes
        );
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenFormAsync(inputs);
        await PressAsync(page, "Remove Automatic blend");
        await SetAsync(page, "Model to add", "knn");
        await PressAsync(page, "Add model");
        await PressAsync(page, "Remove 7-day average");
        await PressAsync(page, "Options");
        await FillAsync(
            page,
            "Similar periods",
            "5",
            "Sweep",
            "lookback",
            "Values to try",
            "2,4",
            "Meters to include",
            "Attribute",
            "Random start",
            "7"
        );
        await page.InvokeAsync(() => page.Find("[aria-label='Start of the test']").ChangeAsync("12"));
        Assert.Contains("2 models on 2 meters", page.Find(".estimate").TextContent);
        await SubmitAsync(page);

        await SubmitAsync(await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId, $"clone={(await RunsAsync())[0].Run.Id}"));

        IReadOnlyList<RunView> runs = await RunsAsync();
        Assert.Equal(["Copy of Run 1", "Run 1"], runs.Select(run => run.Run.Name));
        Assert.All(runs, run =>
        {
            Assert.Equal(
                ["knn (neighbours=5, lookback=2)", "knn (neighbours=5, lookback=4)"],
                run.Entries.Select(entry => entry.Label)
            );
            Assert.Equal(
                ("All with tariff = flat", new DateOnly(2024, 1, 20), 7),
                ($"{run.Run.ReadMeters()}", run.Run.TestFrom, run.Run.Seed)
            );
        });
    }

    [Fact]
    public async Task A_clone_keeps_the_meters_of_a_run_that_sampled_from_a_list()
    {
        await UploadAsync(Synthetic.Homes(6, 20).ToCsv());
        await IdleAsync();
        string[] listed = ["synthetic-home-002", "synthetic-home-004", "synthetic-home-005"];
        var form = new RunForm(await Get<RunPlanner>().SurveyAsync(Analyst, PortfolioId, Token));
        var request = new RunRequest(Horizon.Day, [new("last-week")])
        {
            Meters = new() { Ids = listed, Sample = 2 },
        };

        form.Copy(request);

        Assert.Equal(request.Meters.Of(form.Inputs.Meters, request.Seed).Select(meter => meter.Id), form.ToRequest().Meters.Ids);
    }

    [Fact]
    public async Task Every_template_can_start_and_is_kept_in_the_address()
    {
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenFormAsync(inputs, "template=kong");
        Assert.Equal("next", Field(page, "Horizon").GetAttribute("value"));
        Assert.Contains("19 models", page.Find(".estimate").TextContent);

        foreach (RunTemplate template in Models.Templates)
        {
            await PressAsync(page, template.Name);

            Assert.Empty(page.FindAll("[role=alert]"));
            Assert.DoesNotContain("changes nothing", page.Markup);
            Assert.Equal(
                template.Entries.Select(entry => ModelWords.Model(entry.Model)),
                page.FindAll(".entry strong").Select(name => name.TextContent)
            );
            Assert.EndsWith($"template={template.Id}", AddressIn(inputs));
        }
    }

    [Fact]
    public async Task The_estimate_grows_with_the_work_and_learns_from_earlier_runs()
    {
        await UploadAsync(Synthetic.Homes(3, 20).ToCsv());
        await IdleAsync();
        async Task<double> EstimateAsync(string model, string settings) =>
            (await Get<RunPlanner>().SurveyAsync(Analyst, PortfolioId, Token))
                .Preview(new RunRequest(Horizon.Day, [new(model, Synthetic.Settings(settings))]))
                .Entries[0]
                .Cost.Training;
        (double small, double large, double other) = (
            await EstimateAsync("lstm", ""),
            await EstimateAsync("lstm", "units=200"),
            await EstimateAsync("rnn", "")
        );
        await StartRunAsync(Horizon.Day, "lstm epochs=1");
        await IdleAsync();

        await using PlatformDb db = Open();
        await db.RunEntries.ExecuteUpdateAsync(
            set => set.SetProperty(entry => entry.ExpectedTraining, 10).SetProperty(entry => entry.TrainingSeconds, 30),
            Token
        );

        Assert.InRange(large / small, 10, 100);
        Assert.Equal(3 * small, await EstimateAsync("lstm", ""), 1e-9);
        Assert.Equal(other, await EstimateAsync("rnn", ""));
    }

    [Fact]
    public async Task A_viewer_a_rival_and_an_empty_portfolio_get_no_form()
    {
        await using BunitContext inputs = NewContext();
        async Task<string> MarkupAsync(Caller caller) => (await OpenAsync<NewRunPage>(inputs, caller, PortfolioId)).Markup;

        Assert.Contains("Only analysts", await MarkupAsync(Analyst with { Role = Role.Viewer }));
        Assert.Contains("does not exist", await MarkupAsync(Rival));
        Assert.Contains("no readings yet", await MarkupAsync(Analyst));
    }

    [Fact]
    public void Options_follow_the_preset_until_the_user_sets_them()
    {
        var choice = new EntryChoice(Models.Describe("lstm"));
        (OptionSpec epochs, OptionSpec lookback) = (choice.Model.Option("epochs")!, choice.Model.Option("lookback")!);

        choice.Set(lookback, "none");
        choice.Set(CommonOptions.PoolSize, "4");
        choice.Set(CommonOptions.Preset, "paper");

        Assert.Equal(
            ("150", null, "Give a whole number from 1 to 672."),
            (choice.ValueOf(epochs), choice.ErrorOf(epochs), choice.ErrorOf(lookback))
        );
        choice.Set(lookback, "");
        Assert.Equal("lstm (preset=paper)", Assert.Single(choice.Requests()).Label);
    }

    [Fact]
    public async Task A_run_from_a_groupings_page_uses_it_on_fair_days_and_is_cloned_after_it_is_renamed()
    {
        await UploadAsync(Synthetic.Homes(3, 20).ToCsv());
        await IdleAsync();
        GroupingStore groupings = Get<GroupingStore>();
        Guid grouping = await groupings.DraftAsync(
            Analyst,
            PortfolioId,
            new GroupingRule(GroupingKind.KMeans, 2),
            new(2024, 1, 23),
            Token
        );
        await IdleAsync();
        await groupings.NameAsync(Analyst, grouping, "Shapes", Token);
        await using BunitContext inputs = NewContext();
        var saved = inputs.Render<GroupingPage>(with =>
            with.AddCascadingValue(Analyst).Add(own => own.Id, PortfolioId).Add(own => own.GroupingId, grouping)
        );
        string link = (await saved.WaitForElementAsync(".page-heading a", Patience)).GetAttribute("href")!;

        IRenderedComponent<IComponent> page = await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId, link.Split('?')[^1]);
        Assert.Equal(["Groups: Shapes", ""], page.FindAll(".changes").Select(changes => changes.TextContent));
        await PressAsync(page, "Remove Automatic blend");
        await SetAsync(page, "Model to add", "knn");
        await PressAsync(page, "Add model");
        await SubmitAsync(page);
        await groupings.NameAsync(Analyst, grouping, "Clusters", Token);
        await SubmitAsync(await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId, $"clone={(await RunsAsync())[0].Run.Id}"));

        Assert.Equal(
            Enumerable.Repeat(("knn (groups=Clusters)", new DateOnly(2024, 1, 25)), 2),
            (await RunsAsync()).Select(run => (run.Entries[1].Label, run.Run.TestFrom))
        );
    }

    [Fact]
    public async Task A_clone_tests_as_many_of_the_latest_days_once_readings_have_come_and_offers_the_old_ones()
    {
        await UploadAsync(Synthetic.Hourly(24 * 20, ("a", _ => 1)).ToCsv());
        await IdleAsync();
        Guid run = await StartRunAsync(Horizon.Day, "last-week");
        await UploadAsync(Synthetic.Hourly(24 * 30, ("a", _ => 1)).ToCsv());
        await IdleAsync();
        await using BunitContext inputs = NewContext();
        IRenderedComponent<IComponent> page = await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId, $"clone={run}");
        string Days() => $"{Field(page, "Test from").GetAttribute("value")}/{Field(page, "Test to").GetAttribute("value")}";

        Assert.Equal("2024-02-03/2024-02-06", Days());
        await PressAsync(page, "Test the same days");
        Assert.Equal("2024-01-24/2024-01-27", Days());
    }

    private static async Task FillAsync(IRenderedComponent<IComponent> page, params string[] fieldsAndValues)
    {
        foreach (string[] field in fieldsAndValues.Chunk(2))
        {
            await SetAsync(page, field[0], field[1]);
        }
    }

    private static Task SubmitAsync(IRenderedComponent<IComponent> page) =>
        page.InvokeAsync(() => page.Find("form").SubmitAsync());

    private async Task<IRenderedComponent<IComponent>> OpenFormAsync(BunitContext inputs, string query = "")
    {
        await UploadAsync(Synthetic.Homes(3, 20).ToCsv());
        await IdleAsync();
        return await OpenAsync<NewRunPage>(inputs, Analyst, PortfolioId, query);
    }
}
