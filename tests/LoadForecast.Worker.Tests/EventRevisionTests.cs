using System.Text;
using ExcelDataReader;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace LoadForecast.Worker.Tests;

/// <summary>Three sites use 9 kW each evening. From 17:00 to 20:00 on 14 February, a uses 3 kW less and b 1 kW less: 12 kWh.</summary>
public class EventRevisionTests : TestPlatform
{
    private const int EventDay = 37;
    private const string Evening = "2024-02-14T17:00/20:00",
        Correction = "meter_id,timestamp,kwh\na,2024-02-14T17:00:00Z,8\na,2024-02-14T18:00:00Z,8\na,2024-02-14T19:00:00Z,8";

    private static readonly DateTimeZone London = TimeZones.Named("Europe/London");
    private static readonly ProgrammeTerms Terms = new(new ProgrammeRules(new ClockWindow(17 * 60, 20 * 60)))
    {
        Baseline = "caiso-10-in-10",
    };

    private Guid _programme,
        _event;

    private Caller Manager => Analyst with { Name = "manager@one.example", Role = Role.TenantAdmin };

    private EventResults Events => Get<EventResults>();

    [Fact]
    public async Task A_correction_and_its_undoing_reach_the_page_the_files_the_queue_and_the_brief()
    {
        await StartAsync();

        await UploadAsync(Correction);

        Assert.Equal("6, before that 12", await ReportedAsync());
        Assert.Contains("\na,2024-02-14T17:00:00Z,9,8,1,", (await FileAsync(EventDownloads.IntervalsCsv)).Text);
        Assert.Contains(
            "The portfolio's data changed.,2024-02-14T17:00:00Z,caiso-10-in-10,27,18,9,",
            (await FileAsync(EventDownloads.EarlierCsv)).Text
        );
        Assert.Equal((1, 1, 3), await ResponseOfAsync("a"));

        await UndoAsync(back: 0);

        Assert.Equal("12, before that 6 12", await ReportedAsync());
        Assert.Equal((1, 3, 9), await ResponseOfAsync("a"));
    }

    [Fact]
    public async Task A_file_that_is_asked_for_right_after_a_correction_waits_for_the_new_figures()
    {
        await StartAsync();

        await UploadAsync(Correction);
        await UntilAsync(async () =>
        {
            await using PlatformDb db = Open();
            return await db.DataVersions.CountAsync(Token) == 2;
        });
        Download file = await Get<EventDownloads>()
            .OpenAsync(Analyst, _programme, _event, EventDownloads.IntervalsCsv, null, Token);

        Assert.Contains("\na,2024-02-14T17:00:00Z,9,8,1,", Encoding.UTF8.GetString((await ContentAsync(file)).ToArray()));
    }

    [Fact]
    public async Task A_result_that_could_not_be_measured_again_is_in_no_file_and_no_queue_until_it_is()
    {
        await StartAsync();
        await using (PlatformDb db = Open())
        {
            await db
                .Jobs.Where(job => job.SubjectId == _event)
                .ExecuteUpdateAsync(set => set.SetProperty(job => job.State, JobState.Failed), Token);
        }

        InputException refusal = await Assert.ThrowsAsync<InputException>(() => FileAsync(EventDownloads.CustomersCsv));
        Assert.Contains("press Measure again", refusal.Message);
        Assert.Equal((0, null, 0), await ResponseOfAsync("a"));

        await Get<EventEditor>().MeasureAgainAsync(Manager, _programme, Token);
        Assert.Contains("\na,", (await FileAsync(EventDownloads.CustomersCsv)).Text);
        Assert.Equal((1, 3, 9), await ResponseOfAsync("a"));
    }

    [Fact]
    public async Task Whoever_changes_what_is_settled_is_recorded_and_a_stale_deletion_is_refused()
    {
        await StartAsync();

        await Get<ProgrammeStore>().UpdateAsync(Manager, _programme, 0, "Evening", Terms with { Baseline = "pjm-4-of-5" }, Token);

        await using PlatformDb db = Open();
        Assert.Equal(
            ["Added 1 event to the programme Evening.", "Changed the programme Evening, and how its events are measured."],
            await db
                .AuditEntries.Where(entry => entry.Actor == Manager.Name)
                .Select(entry => entry.Text)
                .OrderBy(text => text)
                .ToListAsync(Token)
        );
        await Assert.ThrowsAsync<ConflictException>(() =>
            Get<EventEditor>().DeleteAsync(Manager, _event, Stamp.Parse(""), Token)
        );
    }

    [Fact]
    public async Task A_planned_event_is_measured_when_its_readings_come_and_no_more_when_all_are_undone()
    {
        await StartAsync(days: 30);
        Assert.Equal("none", await ReportedAsync());

        await UploadAsync(Readings(42));
        Assert.Equal("12", await ReportedAsync());

        await UndoAsync(back: 0);
        await UndoAsync(back: 1);
        Assert.Equal("none, before that 12", await ReportedAsync());
    }

    [Fact]
    public async Task Later_readings_leave_an_event_alone_and_a_change_that_moves_no_figure_is_no_revision()
    {
        await StartAsync();
        Guid job = (await ViewAsync()).Job!.Id;

        await UploadAsync(Readings(45));
        EventView view = await ViewAsync();
        Assert.Equal((job, false), (view.Job!.Id, view.IsStale));

        await UploadAsync(Correction.Replace("\na,", "\nc,"));
        Assert.NotEqual(job, (await ViewAsync()).Job!.Id);
        Assert.Equal("12", await ReportedAsync());
    }

    [Fact]
    public async Task Accepted_readings_count_and_so_does_the_end_of_a_supply()
    {
        await StartAsync();
        await UploadAsync(Correction.Replace("17:00:00Z,8", "17:00:00Z,209"));
        Assert.Equal("3, before that 12", await ReportedAsync());

        string key = Assert.Single((await Get<QualityReview>().IncidentsAsync(Analyst, PortfolioId, Token))!).Key;
        await Get<QualityReview>().AcceptAsync(Analyst, PortfolioId, key, Token);
        Assert.Equal("-195, before that 3 12", await ReportedAsync());

        await UploadAsync("meter_id,supply_to\na,2024-02-13", UploadKind.Attributes);
        Assert.Equal("3, before that -195 3 12", await ReportedAsync());
        Assert.Equal(1, (await ViewAsync()).Measured);
    }

    [Fact]
    public async Task New_holidays_have_it_measured_again()
    {
        await StartAsync();
        async Task<bool> UsesAsync(int month, int day)
        {
            await IdleAsync();
            CustomerOutcomes a = await Events.CustomerAsync(Analyst, _event, "a", Token);
            return a.By(Terms.Baseline)!
                .Baseline.Days.Any(used => used.Use == DayUse.Used && $"{used.Date:M-d}" == $"{month}-{day}");
        }

        Assert.True(await UsesAsync(2, 13) && await UsesAsync(2, 6));
        await UploadAsync("date,name\n2024-02-13,Fair", UploadKind.Holidays);
        Assert.False(await UsesAsync(2, 13));

        // Waitangi Day.
        await Get<PortfolioStore>().SetHolidayRegionAsync(Analyst, PortfolioId, "NZ", Token);
        Assert.False(await UsesAsync(2, 6));
    }

    [Fact]
    public async Task An_edit_measures_it_again_and_does_not_undo_a_colleagues_unseen()
    {
        await StartAsync();
        await AddAsync(_programme, "2024-02-15T17:00/20:00");
        Stamp seen = (await Events.DetailsAsync(Manager, _event, Token)).Stamp;
        Task<Stamp> EditAsync(EventChange change, Stamp? stamp) =>
            Get<EventEditor>().EditAsync(Manager, _event, change, stamp, Token);

        Stamp saved = await EditAsync(new(Label: "Cold snap"), seen);
        ConflictException conflict = await Assert.ThrowsAsync<ConflictException>(() => EditAsync(new(Participants: ["c"]), seen));
        Assert.Contains("with 2 customers and the label 'Cold snap'", conflict.Message);
        Assert.Equal("12", await ReportedAsync());

        saved = await EditAsync(new(EventTime.Parse("2024-02-14T18:00/20:00", London)), saved);
        Assert.Equal("8, before that 12", await ReportedAsync());
        await EditAsync(new(Participants: ["b", "c"]), saved);
        Assert.Equal("2, before that 8 12", await ReportedAsync());
        Assert.Equal(["b", "c"], (await Events.DetailsAsync(Manager, _event, Token)).Called);
        Assert.Equal("Cold snap", (await ViewAsync()).Event.Label);

        InputException clash = await Assert.ThrowsAsync<InputException>(() =>
            EditAsync(new(EventTime.Parse("2024-02-15T19:00/21:00", London)), null)
        );
        Assert.Contains("overlaps", clash.Message);
    }

    [Fact]
    public async Task A_customer_whom_two_programmes_called_at_once_responded_once()
    {
        await StartAsync();
        Guid second = await NewProgrammeAsync("Second"),
            third = await NewProgrammeAsync("Third");
        await AddAsync(second, "2024-02-14T18:00/20:00", "a", "c");
        await IdleAsync();

        Assert.Equal((1, 3, 9), await ResponseOfAsync("a"));
        Assert.Equal((1, 3, 6), await ResponseOfAsync("a", second));
        Assert.Equal(1, (await ResponseOfAsync("a", third)).Events);
        Assert.Equal((1, 0, 0), await ResponseOfAsync("c"));
        Assert.Equal([("Second", 1)], (await Events.DetailsAsync(Analyst, _event, Token)).AlsoCalled);
    }

    [Fact]
    public async Task An_erased_customer_leaves_the_earlier_results_too()
    {
        await StartAsync();
        await UploadAsync(Correction);
        await IdleAsync();

        await Get<MeterEraser>().EraseAsync(Manager, PortfolioId, "a", Token);

        Assert.Equal("3, before that 3 3", await ReportedAsync());
        Assert.DoesNotContain("\na,", (await FileAsync(EventDownloads.EarlierCsv)).Text);
    }

    [Fact]
    public async Task Its_files_are_named_and_stamped_by_the_local_clock()
    {
        // The morning of the 15th in Sydney is the 14th in UTC.
        Guid sydney = await Get<PortfolioStore>()
            .CreateAsync(Analyst, "Sydney", "Australia/Sydney", null, isSynthetic: true, Token);
        await Get<UploadInbox>()
            .ReceiveAsync(
                Analyst,
                sydney,
                UploadKind.Readings,
                "readings.csv",
                new MemoryStream(Encoding.UTF8.GetBytes(Readings(42))),
                Token
            );
        await IdleAsync();
        _programme = await Get<ProgrammeStore>().CreateAsync(Manager, sydney, "Dawn", Terms, Token);
        await Get<EventEditor>()
            .AddAsync(
                Manager,
                _programme,
                [EventTime.Parse("2024-02-15T04:00/07:00", TimeZones.Named("Australia/Sydney"))],
                ["a"],
                Token
            );
        _event = (await Events.ListAsync(Manager, _programme, Token))[0].Event.Id;

        (string name, string intervals) = await FileAsync(EventDownloads.IntervalsCsv);

        Assert.Equal("dawn-event-2024-02-15-0400-intervals.csv", name);
        Assert.StartsWith(
            "meter_id,timestamp,baseline,actual,reduction,local_time,time_zone,unit\na,2024-02-14T17:00:00Z,9,6,3,2024-02-15 04:00,Australia/Sydney,kWh\n",
            intervals
        );
        Assert.EndsWith(
            ",2024-02-15 04:00,2024-02-15 07:00,Australia/Sydney,kWh\n",
            (await FileAsync(EventDownloads.CustomersCsv)).Text
        );
    }

    [Fact]
    public async Task The_call_list_has_the_latest_attributes_as_they_were_written()
    {
        const string Long = "12345678901234567890";
        await UploadAsync(Readings(42).Replace("\na,", "\n007,").Replace("\nb,", $"\n{Long},"));
        await IdleAsync();
        _programme = await NewProgrammeAsync("Evening");
        await IdleAsync();
        await UploadAsync(
            $"meter_id,name,phone,state\n007,Zoë Müller 李,0207946,NSW\n{Long},=1+1,+44 20 7946 0000,",
            UploadKind.Attributes
        );
        await IdleAsync();
        async Task<MemoryStream> ExportAsync(string file) =>
            await ContentAsync(await Get<ProgrammeDownloads>().CandidatesAsync(Analyst, _programme, file, new(), Token));

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader sheet = ExcelReaderFactory.CreateOpenXmlReader(await ExportAsync(ProgrammeDownloads.CallList));
        List<object?[]> rows = [];
        while (sheet.Read())
        {
            rows.Add([sheet[0], .. Enumerable.Range(2, 4).Select(sheet.GetValue), sheet.GetNumberFormatString(0)]);
        }

        Assert.Equal(["Meter", "name", "phone", "state (attribute)", "State"], rows[0][..^1]);
        Assert.Contains(["007", "Zoë Müller 李", "0207946", "NSW", "New", "@"], rows);
        Assert.Contains([Long, "=1+1", "+44 20 7946 0000", null, "New", "@"], rows);
        string[] csv = Encoding.UTF8.GetString((await ExportAsync(ProgrammeDownloads.CandidatesCsv)).ToArray()).Split('\n');
        Assert.Matches("^meter_id,rank,.*,notes,name,phone,state \\(attribute\\)$", csv[0]);
        Assert.EndsWith(
            ",Zoë Müller 李,0207946,NSW",
            Assert.Single(csv, line => line.StartsWith("007,", StringComparison.Ordinal))
        );
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private static string Readings(int days)
    {
        static Func<int, double> Site(double cut) =>
            hour => hour % 24 is >= 17 and < 20 ? 9 - (hour / 24 == EventDay ? cut : 0) : 1;
        return Synthetic.Hourly(24 * days, ("a", Site(3)), ("b", Site(1)), ("c", Site(0))).ToCsv();
    }

    private static async Task<MemoryStream> ContentAsync(Download file)
    {
        var content = new MemoryStream();
        await file.WriteAsync(content, Token);
        content.Position = 0;
        return content;
    }

    private async Task StartAsync(int days = 42)
    {
        await UploadAsync(Readings(days));
        await IdleAsync();
        _programme = await NewProgrammeAsync("Evening");
        await AddAsync(_programme, Evening, "a", "b");
        _event = (await Events.ListAsync(Manager, _programme, Token))[0].Event.Id;
        await IdleAsync();
    }

    private async Task UndoAsync(int back) =>
        await Get<DataHistory>()
            .UndoAsync(Analyst, (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[back].Upload.Id, Token);

    private Task<Guid> NewProgrammeAsync(string name) =>
        Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, name, Terms, Token);

    private Task<int> AddAsync(Guid programme, string time, params string[] called) =>
        Get<EventEditor>().AddAsync(Manager, programme, [EventTime.Parse(time, London)], called, Token);

    private async Task<EventView> ViewAsync()
    {
        await IdleAsync();
        return await Events.GetAsync(Analyst, _programme, _event, Token);
    }

    /// <summary>Its reduction in kWh once all jobs have ended, and the earlier ones.</summary>
    private async Task<string> ReportedAsync()
    {
        EventView view = await ViewAsync();
        Assert.False(view.IsStuck, view.Job?.Error);
        IReadOnlyList<EarlierTotal> earlier = await Events.EarlierAsync(Analyst, _event, meterId: null, Token);
        return (view.Report?.By().Reduction is { } reduction ? $"{reduction.Kwh}" : "none")
            + (earlier is [] ? "" : $", before that {string.Join(' ', earlier.Select(total => total.ReductionKwh))}");
    }

    /// <summary>As the queue's row and the brief have it.</summary>
    private async Task<(int Events, double? Kw, double Kwh)> ResponseOfAsync(string meter, Guid? programme = null)
    {
        QueueItem row = await Get<CandidateLookup>().GetAsync(Analyst, programme ?? _programme, meter, Token);
        CandidateFile brief = await Get<CandidateLookup>().FileAsync(Analyst, programme ?? _programme, meter, Token);
        return (row.Events, row.MeasuredKw, brief.Responses.Sum(response => response.Reduction.Kwh));
    }

    private async Task<(string Name, string Text)> FileAsync(string name)
    {
        await IdleAsync();
        Download file = await Get<EventDownloads>().OpenAsync(Analyst, _programme, _event, name, method: null, Token);
        return (file.FileName, Encoding.UTF8.GetString((await ContentAsync(file)).ToArray()));
    }
}
