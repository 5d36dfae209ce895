using System.IO.Compression;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Uploads;
using Microsoft.Extensions.Options;
using NodaTime;

namespace LoadForecast.Worker.Tests.Connections;

public class CollectingTests : ConnectionTest
{
    private static readonly LocalDate First = Sites.FirstDay,
        Second = First.PlusDays(1),
        Third = First.PlusDays(2);

    [Theory]
    [InlineData(ConnectionKind.Inbox)]
    [InlineData(ConnectionKind.SftpFeed)]
    [InlineData(ConnectionKind.S3Feed)]
    public async Task Files_are_imported_once_and_in_order_and_one_of_the_same_name_is_a_revision(ConnectionKind kind)
    {
        await WaitUntilAsync(Start, "05:00");
        using FileServer? server =
            kind == ConnectionKind.Inbox
                ? null
                : await (kind == ConnectionKind.SftpFeed ? FileServer.SftpAsync() : FileServer.S3Async());
        (Guid id, string folder) = server is null
            ? (await BuiltInAsync(kind), Inbox)
            : (await ConnectAsync(kind, server, new() { Pattern = "*.csv" }), server.Folder);
        Dataset wrong = Sites.Changed(Second, Second, kwh => kwh + 1);

        // The later file has the earlier name.
        Put(folder, "b wrong.csv", CsvOf(First, Second, wrong));
        Put(folder, "a größer.CSV", CsvOf(Second, Second));
        Put(folder, "next.csv.part", CsvOf(Third, Third));
        Put(folder, ".hidden.csv", CsvOf(Third, Third));
        Put(folder, "empty.csv", "");
        Assert.Equal(
            new ConnectionCheck(true, "It works. The pattern matches 2 files, and the newest is a größer.CSV."),
            await TestAsync(id)
        );
        await PassAsync(300, 60, 300);
        await AssertReadingsAsync(CsvOf(First, Second));

        // Neither a copy of the wrong file nor a touch of it may undo the correction.
        Put(folder, "copy.csv", CsvOf(First, Second, wrong));
        Put(folder, "b wrong.csv", CsvOf(First, Second, wrong));
        await RestartAsync();
        await PassAsync(300, 60, 300, 60);
        await AssertReadingsAsync(CsvOf(First, Second));

        // Two looks at once may share the files between them.
        const string PassedOver = "Passed over, as a copy of an earlier file: ";
        Assert.Equal(
            ["b wrong.csv", "copy.csv"],
            (await Get<ConnectionStore>().RunsAsync(Analyst, id, Token))
                .Where(run => run.Text.StartsWith(PassedOver, StringComparison.Ordinal))
                .SelectMany(run => run.Text[PassedOver.Length..^1].Split(", "))
                .Order()
        );

        foreach (Dataset revised in new[] { Sites.Changed(Second, Second, kwh => kwh + 2), Sites })
        {
            Put(folder, "a größer.CSV", CsvOf(Second, Second, revised));
            await PassAsync(300, 60);
            await AssertReadingsAsync(CsvOf(First, Second, revised));
        }

        Assert.Equal(
            ["b wrong.csv", "a größer.CSV", "a größer.CSV", "a größer.CSV"],
            (await UploadsAsync()).Select(view => view.Upload.FileName)
        );
        Assert.Equal(4, await CountAsync(db => db.FileChunks));
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task A_file_is_left_alone_while_it_grows_and_while_its_writer_holds_it()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It asks a shell to hold the file.");
        await WaitUntilAsync(Start, "05:00");
        string csv = CsvOf(First, Second);
        foreach (int length in new[] { 1000, 2000, 3000 })
        {
            Put(Inbox, "day.csv", csv[..length]);
            await PassAsync(8);
        }

        using (
            var writer = Processes.Start(
                "/bin/sh",
                ["-c", "exec 3>>\"$0\"; echo held; exec sleep 600", Path.Combine(Inbox, "day.csv")]
            )
        )
        {
            await writer.StandardOutput.ReadLineAsync(Token);
            await PassAsync(60, 600);
            Assert.Empty(await UploadsAsync());
            writer.Kill();
            await writer.WaitForExitAsync(Token);
        }

        Put(Inbox, "day.csv", csv);
        await PassAsync(10);
        Assert.Single(await UploadsAsync());
        await AssertReadingsAsync(csv);
    }

    [Fact]
    public async Task The_unreadable_start_of_a_file_needs_no_answer_once_the_rest_has_come()
    {
        await WaitUntilAsync(Start, "05:00");
        using var packed = new MemoryStream();
        await using (var zip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            zip.Write(Encoding.UTF8.GetBytes(CsvOf(First, Third)));
        }

        await File.WriteAllBytesAsync(Path.Combine(Inbox, "day.csv.gz"), packed.ToArray()[..900], Token);
        await PassAsync(10);
        Assert.Single(await AlertsAsync(AlertKind.UnclearFile));

        await File.WriteAllBytesAsync(Path.Combine(Inbox, "day.csv.gz"), packed.ToArray(), Token);
        await PassAsync(10);
        Assert.Equal(UploadState.Imported, Assert.Single(await UploadsAsync()).State);
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task Each_file_shows_what_it_holds_unless_its_feed_says()
    {
        await WaitUntilAsync(Start, "05:00");
        await AddAsync(
            ConnectionKind.Inbox,
            new()
            {
                Address = "vendor/daily",
                Holds = UploadKind.ExternalForecast,
                Rival = "Vendor",
            }
        );
        await PassAsync();
        string Hours(LocalDate day, string heading, string cells) =>
            $"timestamp,{heading}\n{string.Concat(Enumerable.Range(0, 24).Select(hour => $"{Midnight(day).AddHours(hour):s}Z,{cells}\n"))}";
        Put(Inbox, "1", CsvOf(First, Third));
        Put(Inbox, "2", Hours(First, "temperature_c", "8.5"));
        Put(Inbox, "3", Hours(Tomorrow, "temperature_c", "9.5"));
        Put(Inbox, "4", $"meter_id,tariff\n{Sites.Meters[0].Id},night\n{Sites.Meters[1].Id},flat\n");
        Put(Inbox, "5", Hours(First, "day_ahead,short,long", "50,80,20"));
        Put(Path.Combine(Inbox, "vendor/daily"), "6", Hours(Tomorrow, "kwh", "120"));
        await PassAsync(10);

        Assert.Equal(
            [
                UploadKind.Readings,
                UploadKind.Weather,
                UploadKind.WeatherForecast,
                UploadKind.Attributes,
                UploadKind.Prices,
                UploadKind.ExternalForecast,
            ],
            from view in await UploadsAsync()
            where view.State == UploadState.Imported
            orderby view.Upload.FileName
            select view.Upload.Kind
        );
        Assert.Equal(["Vendor"], await Get<MarketStore>().RivalsAsync(Analyst, PortfolioId, Token));
    }

    [Fact]
    public async Task Unclear_files_wait_with_an_alert_and_one_answer_serves_them_all()
    {
        await WaitUntilAsync(Start, "05:00");
        string Unitless(LocalDate day) => CsvOf(day, day).Replace("kwh", "value");
        Put(Inbox, "one.csv", Unitless(First));
        Put(Inbox, "two.csv", Unitless(Second));
        Put(Inbox, "three.csv", CsvOf(Third, Third));
        await PassAsync(10);
        UploadView[] files = await UploadsAsync();
        Assert.Equal(
            [UploadState.Open, UploadState.Open, UploadState.Imported],
            files.OrderBy(view => view.State).Select(view => view.State)
        );
        Assert.Matches(
            "^(one|two).csv and 1 later file were collected by Inbox, but not imported",
            Assert.Single(await AlertsAsync(AlertKind.UnclearFile))
        );

        Guid answered = files.Single(view => view.Upload.FileName == "one.csv").Upload.Id;
        await Get<UploadReview>()
            .CorrectAsync(Analyst, answered, UploadKind.Readings, new ReadingOptions { Unit = EnergyUnit.Kwh }, Token);
        await IdleAsync();
        await Get<UploadReview>().ConfirmAsync(Analyst, answered, Token);
        Put(Inbox, "four.csv", Unitless(Third.PlusDays(1)));
        await PassAsync(10);
        await AssertReadingsAsync(CsvOf(First, Third.PlusDays(1)));
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task A_name_is_remembered_when_its_file_is_removed_and_an_undone_file_can_come_again()
    {
        await WaitUntilAsync(Start, "05:00");
        foreach (Dataset version in new[] { Sites, Sites.Changed(First, First, kwh => kwh + 1), Sites, Sites })
        {
            Put(Inbox, "day.csv", CsvOf(First, Second, version));
            await PassAsync(10);
            File.Delete(Path.Combine(Inbox, "day.csv"));
            await PassAsync();
            await AssertReadingsAsync(CsvOf(First, Second, version));
        }

        Put(Inbox, "third.csv", CsvOf(Third, Third));
        await PassAsync(10);
        UploadView[] files = await UploadsAsync();
        await Get<DataHistory>().UndoAsync(Analyst, files[^1].Upload.Id, Token);
        Put(Inbox, "third again.csv", CsvOf(Third, Third));
        await PassAsync(10);
        Assert.Equal(4, files.Length);
        await AssertReadingsAsync(CsvOf(First, Third));
    }

    [Fact]
    public async Task An_unclear_file_cannot_undo_its_own_correction()
    {
        await WaitUntilAsync(Start, "05:00");
        Put(Inbox, "day.csv", CsvOf(First, Second, Sites.Changed(First, First, kwh => kwh + 1)).Replace("kwh", "value"));
        await PassAsync(10);
        Put(Inbox, "day.csv", CsvOf(First, Second));
        await PassAsync(10);
        Guid unclear = (await UploadsAsync())[0].Upload.Id;
        await Get<UploadReview>()
            .CorrectAsync(Analyst, unclear, UploadKind.Readings, new ReadingOptions { Unit = EnergyUnit.Kwh }, Token);
        await IdleAsync();

        Assert.StartsWith(
            "A later day.csv has been imported",
            (await Assert.ThrowsAsync<InputException>(() => Get<UploadReview>().ConfirmAsync(Analyst, unclear, Token))).Message
        );
    }

    [Fact]
    public async Task What_a_sender_puts_beside_its_data_is_not_taken_for_holidays_or_attributes()
    {
        await WaitUntilAsync(Start, "05:00");
        Put(Inbox, "day.csv", CsvOf(First, Second));
        Put(Inbox, "day.csv.done", "2024-02-15\n");
        Put(Inbox, "manifest.csv", "date,file\n2024-02-14,a.csv\n2024-02-15,b.csv\n");
        Put(Inbox, "senders.csv", "id,sender\na1,north\na2,south\n");
        Put(Inbox, "Holidays 2024.csv", "date,name\n2024-03-29,Good Friday\n");
        await PassAsync(10);

        Assert.Equal(
            [
                ("Holidays 2024.csv", UploadState.Imported),
                ("day.csv", UploadState.Imported),
                ("manifest.csv", UploadState.Ready),
                ("senders.csv", UploadState.Ready),
            ],
            (await UploadsAsync())
                .Select(view => (view.Upload.FileName, view.State))
                .OrderBy(file => file.FileName, StringComparer.Ordinal)
        );
        Assert.Single(await AlertsAsync(AlertKind.UnclearFile));
    }

    [Fact]
    public async Task A_feed_of_working_days_is_missed_only_on_those_and_for_as_long_as_it_stays_away()
    {
        await Get<PortfolioStore>().SetGateClosureAsync(Analyst, PortfolioId, new TimeOnly(10, 0), Token);
        List<int> missed = [];
        for (int day = 0; day < 24; day++)
        {
            await WaitUntilAsync(Start.PlusDays(day), "06:00");
            if (day % 7 < 5 && day < 16)
            {
                Put(
                    Inbox,
                    $"{day}.csv",
                    $"timestamp,day_ahead,short,long\n2024-01-01T00:00Z,{day},80,20\n2024-01-01T01:00Z,50,80,20\n"
                );
                await PassAsync(10);
            }

            await WaitUntilAsync(Start.PlusDays(day), "09:00");
            missed.AddRange((await AlertsAsync(AlertKind.LateFile)).Select(_ => day));
        }

        // Its first weekend could not be known.
        Assert.Equal([5, 6, .. Enumerable.Range(16, 8)], missed);
    }

    [Fact]
    public async Task A_file_that_is_too_large_is_named_and_holds_back_no_other()
    {
        await WaitUntilAsync(Start, "05:00");
        Get<IOptions<UploadSettings>>().Value.MaxMegabytes = 1;
        Put(Inbox, "huge.csv", new string('x', 2 << 20));
        Put(Inbox, "day.csv", CsvOf(First, Second));
        await PassAsync(10, 60, 120);

        await AssertReadingsAsync(CsvOf(First, Second));
        Assert.Contains("huge.csv is larger than 1 MB", Assert.Single(await AlertsAsync(AlertKind.FailedFeed)));
        File.Delete(Path.Combine(Inbox, "huge.csv"));
        await PassAsync();
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task A_feed_keeps_its_schedule_and_its_pause_and_tells_of_a_file_that_is_late()
    {
        await WaitUntilAsync(Start, "05:00");
        using FileServer server = await FileServer.S3Async();
        Guid id = await ConnectAsync(
            ConnectionKind.S3Feed,
            server,
            new() { Schedule = "30 6 * * *", ExpectedBy = new TimeOnly(7, 0) }
        );

        // The clocks have gone forward by then.
        LocalDate summer = Start.PlusDays(8);
        await WaitUntilAsync(summer.PlusDays(-1), "07:00");
        Assert.StartsWith(
            "My S3Feed had brought no file by 07:00 on Mon 1 Apr.",
            Assert.Single(await AlertsAsync(AlertKind.LateFile))
        );
        Put(server.Folder, "one.csv", CsvOf(First, Second));
        await WaitUntilAsync(summer, "06:29");
        Assert.Empty(await UploadsAsync());
        await WaitUntilAsync(summer, "06:30");
        Assert.Single(await UploadsAsync());
        Assert.Empty(await OpenAlertsAsync());

        await Connections.PauseAsync(Analyst, id, isPaused: true, Token);
        Put(server.Folder, "two.csv", CsvOf(Third, Third));
        await WaitUntilAsync(summer.PlusDays(1), "08:00");
        Assert.Single(await UploadsAsync());
        await Connections.PauseAsync(Analyst, id, isPaused: false, Token);
        await PassAsync();
        Assert.Equal(2, (await UploadsAsync()).Length);
    }
}
