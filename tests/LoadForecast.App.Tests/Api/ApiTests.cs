using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LoadForecast.Core.Samples;
using NodaTime;

namespace LoadForecast.App.Tests.Api;

public class ApiTests(Server server) : IClassFixture<Server>
{
    private const string Unclear = "meter,time,value\n=a,2024-01-18 00:30,500\n=a,2024-01-18 01:00,1250";

    [Fact]
    public async Task The_calls_in_the_docs_go_from_an_upload_to_a_forecast()
    {
        await Prerequisites.ProgramsAsync("bash", "curl", "jq");
        using var folder = new TempFolder();
        folder.Write(
            "readings.csv",
            new SamplePortfolio(3, 0, LocalDate.FromDateTime(DateTime.UtcNow).PlusDays(-1), 35).Generate().ToCsv()
        );
        string docs = await File.ReadAllTextAsync(
            Path.Combine(Processes.Repository, "docs/api.md"),
            TestContext.Current.CancellationToken
        );
        string calls = string.Concat(
            Regex.Matches(docs, "```sh\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value)
        );

        Outcome outcome = await Processes.RunAsync(
            "bash",
            "-euo",
            "pipefail",
            "-c",
            $"cd \"$1\"; DIR=$2 URL=$3 PATH=$4:$PATH\n{calls}",
            "docs",
            folder.Root,
            server.Home.Root,
            server.Url,
            Path.GetDirectoryName(Processes.LoadForecast)!
        );

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Errors));
        Assert.Matches(
            "^Added [\\d,]+ readings of 3 meters.\n.+\nAdded a weather forecast .+\nsucceeded\n{\"timestamp\":.+\"p95\":[\\d.]+}\n{\"state\":\"(draft|locked)\".+}\n"
                + @"[-\w]{36}\n\[""Base"",[\d.,]+]\n\[""A tender won"",[\d.,]+]\n$",
            outcome.Output
        );
        Assert.Equal(
            ["(total)", "meter_id", "synthetic-home-001", "synthetic-home-002", "synthetic-home-003"],
            File.ReadLines(folder.PathOf("forecast.csv"))
                .Select(line => line.Split(',')[0])
                .Distinct()
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task An_upload_fails_with_what_is_open_and_query_parameters_answer_it()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync();

        Answer failed = await admin.UploadAsync(portfolio, Unclear);
        Answer imported = await admin.UploadAsync(portfolio, Unclear, "unit=wh&stamps=end&dateOrder=dmy&timezone=Europe/Berlin");

        Assert.Equal(("failed", "succeeded"), (failed["state"], imported["state"]));
        Assert.Matches("unit is unclear.*option 'unit'", failed["error"]);
        Assert.Equal(
            new Answer(200, "text/csv", "meter_id,timestamp,kwh\n'=a,2024-01-17T23:00:00Z,0.5\n'=a,2024-01-17T23:30:00Z,1.25\n"),
            await admin.SendAsync($"GET /portfolios/{portfolio}/readings")
        );
    }

    [Fact]
    public async Task Bad_requests_get_problem_details_that_name_the_cause_and_store_nothing()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync(),
            uploads = $"POST /portfolios/{portfolio}/uploads";
        var cut = new StringContent("--b\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\nmeter");
        cut.Headers.ContentType = System.Net.Http.Headers.MediaTypeHeaderValue.Parse("multipart/form-data; boundary=b");

        foreach (
            (string call, object? body, int status, string cause) in new (string, object?, int, string)[]
            {
                ("POST /portfolios", "{'name': 'A'}", 400, "lacks 'timeZone'."),
                ("POST /portfolios", "{'name': null, 'timeZone': 'UTC'}", 400, "name"),
                ("POST /portfolios", "{'name': 'A', 'timeZone': 'UTC', 'zone': 1}", 400, "zone"),
                ("POST /portfolios", "{'name': 'A', 'timeZone': 'Mars'}", 400, "Mars"),
                ("POST /portfolios", "{'name", 400, "JSON"),
                ("POST /portfolios", new StringContent("name=A"), 415, "content type"),
                ("POST /keys", "{'name': 'A', 'role': 'platform-admin'}", 400, "tenant admin"),
                ("GET /portfolios?page=0", null, 400, "from 1"),
                ("GET /portfolios?page=x", null, 400, "page"),
                ("GET /portfolios/x", null, 404, "no such route"),
                ($"{uploads}?units=wh", Client.Form(Unclear), 400, "no option 'units'"),
                ($"{uploads}?unit=joule", Client.Form(Unclear), 400, "kwh"),
                (uploads, new StringContent(Unclear), 400, "multipart"),
                (uploads, Client.Form(Unclear, Unclear), 400, "more than one part"),
                (uploads, cut, 400, "cut short"),
            }
        )
        {
            Answer answer = await admin.SendAsync(call, body);
            Assert.Equal((call, cause, status, "application/problem+json"), (call, cause, answer.Status, answer.Type));
            Assert.Contains(cause, answer["detail"]);
        }

        Assert.Equal(
            ("1", "0"),
            (
                (await admin.DoAsync("GET /portfolios"))["total"],
                (await admin.DoAsync($"GET /portfolios/{portfolio}/uploads"))["total"]
            )
        );
    }

    [Fact]
    public async Task A_list_comes_as_csv_on_request_and_ends_after_its_last_page()
    {
        Client admin = await server.NewTenantAsync();
        string id = (await admin.DoAsync("POST /portfolios", "{'name': '=1+1, too', 'timeZone': 'UTC'}"))["id"];

        Answer csv = await admin.SendAsync("GET /portfolios", accept: "text/csv");

        Assert.StartsWith("id,name,time_zone,", csv.Text);
        Assert.StartsWith($"{id},\"'=1+1, too\",UTC,,import,", csv.Text.Split('\n')[1]);
        Assert.Empty((await admin.DoAsync("GET /portfolios?page=2")).Json["items"]!.AsArray());
    }

    [Fact]
    public async Task An_account_manager_gets_reasons_likely_peaks_and_labelled_events()
    {
        Client admin = await server.NewTenantAsync();
        string programme = $"/programmes/{(await Stock.OneOfEachAsync(admin))["programmes"]}";
        Client manager = await admin.InRoleAsync("account-manager");
        async Task<JsonNode> FirstAsync(string list) => (await manager.DoAsync($"GET {programme}/{list}")).Json["items"]![0]!;

        await manager.DoAsync($"POST {programme}/events", "{'times': ['2024-02-09T17:00/20:00'], 'label': 'Cold snap'}");
        Answer tooLong = await manager.SendAsync(
            $"POST {programme}/events",
            $"{{'times': ['2024-02-07T17:00/20:00'], 'label': '{new string('x', 500)}'}}"
        );
        JsonNode peak = await FirstAsync("peaks");

        Assert.Contains("kW in the window", (string)(await FirstAsync("candidates"))["explanation"]!);
        Assert.Equal(("Cold snap", 400), ((string)(await FirstAsync("events"))["label"]!, tooLong.Status));
        Assert.InRange(((DateTime)peak["end"]! - (DateTime)peak["start"]!).TotalHours, 1, 3);
        Assert.InRange((double)peak["peakKw"]!, double.Epsilon, (double)peak["highKw"]!);
    }

    [Fact]
    public async Task A_null_inside_a_list_or_a_control_character_in_a_name_is_bad_input()
    {
        Client admin = await server.NewTenantAsync();
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        string programmes = $"POST /portfolios/{ids["portfolios"]}/programmes";

        Answer[] answers =
        [
            await admin.SendAsync(
                $"POST /programmes/{ids["programmes"]}/events",
                "{'times': ['2024-02-09T17:00/20:00'], 'participants': [null]}"
            ),
            await admin.SendAsync(
                programmes,
                "{'name': 'Nulls', 'window': '17:00-20:00', 'baseline': 'control-group', 'baselineSettings': {'days': null}}"
            ),
            await admin.SendAsync(programmes, "{'name': 'a\\u0000b', 'window': '17:00-20:00'}"),
            await admin.SendAsync("POST /portfolios", "{'name': 'a\\u0000b', 'timeZone': 'UTC'}"),
            await admin.SendAsync(
                $"POST /portfolios/{ids["portfolios"]}/runs",
                "{'name': 'a\\u0000b', 'horizon': 'day', 'entries': [{'model': 'last-week'}]}"
            ),
            await admin.SendAsync(
                $"POST /programmes/{ids["programmes"]}/events",
                "{'times': ['2024-02-09T17:00/20:00'], 'label': 'a\\u0000b', 'participants': []}"
            ),
        ];

        Assert.All(answers, answer => Assert.Equal(400, answer.Status));
    }

    [Fact]
    public async Task An_account_manager_uploads_events_and_gets_the_curve_and_the_queue_as_files()
    {
        Client admin = await server.NewTenantAsync();
        string programme = $"/programmes/{(await Stock.OneOfEachAsync(admin))["programmes"]}";
        Client manager = await admin.InRoleAsync("account-manager");
        async Task<JsonArray> ListAsync(string list) =>
            (await manager.DoAsync($"GET {programme}/{list}")).Json["items"]!.AsArray();
        Task<Answer> UploadAsync(string query, string rows) =>
            manager.SendAsync($"POST {programme}/event-files{query}", Client.Form($"start,end\n{rows}"));

        await UploadAsync("", "2024-02-05 17:00,2024-02-05 20:00");
        await UploadAsync("?participant=", "2024-02-02 17:00,2024-02-02 20:00");
        Answer unclear = await UploadAsync("", "02/06/2024 17:00,02/06/2024 20:00");
        await UploadAsync("?date-order=mdy", "02/06/2024 17:00,02/06/2024 20:00");
        await UploadAsync($"?participant={Stock.Meter}&participant=synthetic-home-002", "2024-02-01 17:00,2024-02-01 20:00");
        Answer tooLarge = await UploadAsync("", new string('\n', 1 << 20));
        using var workbook = new ZipArchive(new MemoryStream(await manager.DownloadAsync($"{programme}/files/candidates.xlsx")));
        string enrolled = (await manager.DoAsync($"GET {programme}/files/candidates.csv?state=enrolled")).Text;
        await manager.FinishAsync(programme);

        Assert.Contains("Choose the date order", unclear["detail"]);
        Assert.Contains("2024-02-06", $"{(await ListAsync("events"))[1]}");
        Assert.Equal([1, 1, 1, 4, 2], (await ListAsync("events")).Select(called => (int)called!["customers"]!));
        Assert.Contains("over 1 MB", tooLarge["detail"]);
        Assert.NotNull(workbook.GetEntry("xl/workbook.xml"));
        Assert.Matches($"^meter_id,.+\n{Stock.Meter},.+,Called,night\n$", enrolled);
        JsonArray curve = await ListAsync("curve");
        Assert.Equal([1, 2, 3, 4], curve.Select(point => (int)point!["customers"]!));
        Assert.True((double)curve[3]!["meanKw"]! > (double)curve[0]!["meanKw"]!);
    }

    [Fact]
    public async Task An_event_is_edited_and_keeps_what_it_reported_before()
    {
        Client admin = await server.NewTenantAsync();
        string path = $"/events/{(await Stock.OneOfEachAsync(admin))["events"]}";
        JsonNode before = (await admin.DoAsync($"GET {path}")).Json["event"]!;
        string seen = await admin.ETagAsync(path);

        Answer reversed = await admin.SendAsync($"PATCH {path}", "{'time': '2024-02-08T19:00/17:00'}");
        Answer edited = await admin.SendAsync(
            $"PATCH {path}",
            "{'time': '2024-02-08T18:00/20:00', 'participants': []}",
            ifMatch: seen
        );
        Answer late = await admin.SendAsync($"PATCH {path}", "{'label': 'Mine'}", ifMatch: seen);

        Assert.Equal((400, 200, 412), (reversed.Status, edited.Status, late.Status));
        Assert.Equal((1, 4), ((int)before["measuredCustomers"]!, edited.Json["participants"]!.AsArray().Count));
        Assert.Equal(
            (double)before["reductionKwh"]!,
            (double)Assert.Single(edited.Json["earlier"]!.AsArray())!["reductionKwh"]!,
            0.001
        );
    }

    [Fact]
    public async Task A_key_is_not_stored_has_a_limit_of_its_own_and_stops_working_when_revoked()
    {
        Client admin = await server.NewTenantAsync();
        Client viewer = await admin.InRoleAsync("viewer");
        int allowed = 0;
        while ((await viewer.SendAsync("GET /nothing")).Status == 404 && allowed++ < 10 * Server.RequestsPerMinute) { }

        Assert.Equal(429, (await viewer.SendAsync("GET /portfolios")).Status);
        Assert.True(allowed >= Server.RequestsPerMinute);
        await admin.DoAsync($"DELETE /keys/{(await admin.DoAsync("GET /keys")).Json["items"]![0]!["id"]}");
        Assert.Equal(401, (await viewer.SendAsync("GET /portfolios")).Status);
        foreach (string file in Directory.GetFiles(server.Home.Root, "loadforecast.db*"))
        {
            using var stored = new StreamReader(
                new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
                Encoding.Latin1
            );
            Assert.DoesNotContain(viewer.Key!, await stored.ReadToEndAsync(TestContext.Current.CancellationToken));
        }
    }
}
