using System.Text;
using System.Text.Json.Nodes;
using LoadForecast.App.Tests.Api;
using LoadForecast.Platform.Jobs;

namespace LoadForecast.Cluster.Tests;

[Collection<OnCluster>]
public class OperationTests(RunningCluster cluster)
{
    private LocalCluster Parts => cluster.Parts;

    [Fact]
    public async Task Shards_spread_over_the_workers() =>
        Assert.Equal(
            2,
            (await cluster.Undisturbed.JobsAsync()).Where(job => job.Kind == JobKind.Fit).DistinctBy(job => job.WorkerId).Count()
        );

    [Fact]
    public async Task Everything_that_a_tenant_does_works_here_and_the_portal_never_loads_libtorch()
    {
        Client admin = await Parts.NewTenantAsync();
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        Answer run = await admin.DoAsync(
            $"POST /portfolios/{ids["portfolios"]}/runs",
            "{'horizon': 'next', 'entries': [{'model': 'lstm', 'options': {'engine': 'torch', 'epochs': '1', 'windows': '200'}}]}"
        );
        Assert.Equal("succeeded", (await admin.FinishAsync($"/runs/{run["id"]}"))["state"]);

        JsonNode document = (await admin.DoAsync("GET /../../openapi/v1.json")).Json;
        foreach (
            string path in document["paths"]!
                .AsObject()
                .Where(each => each.Value!["get"] is not null)
                .Select(each => each.Key["/api/v1".Length..])
        )
        {
            await admin.DoAsync(Stock.Filled($"GET {path}", Stock.IdFor(path, ids), ids));
        }

        bool HasLibtorch(string part) => File.ReadAllText($"/proc/{Parts.ProcessIdOf(part)}/maps").Contains("libtorch");
        Assert.True(HasLibtorch("worker-1") || HasLibtorch("worker-2"));
        Assert.False(HasLibtorch("portal"));
    }

    [Fact]
    public async Task A_trace_follows_a_request_from_the_portal_to_the_workers_and_logs_name_the_job()
    {
        ShardedRun run = await cluster.StartRunAsync(epochs: 1);
        await run.ForecastsAsync(cluster.Client);
        List<Job> jobs = await run.JobsAsync();
        string trace = Encoding.Latin1.GetString(
            Convert.FromHexString(Assert.Single(jobs.Select(job => job.TraceParent!.Split('-')[1]).Distinct()))
        );

        await cluster.Collector.UntilAsync("loadforecast-portal", "/portfolios/{id:guid}/runs", trace);
        await cluster.Collector.UntilAsync("loadforecast-worker", "run Fit", trace);
        Assert.DoesNotContain(cluster.Collector.Messages, message =>
            message.Contains("url.path") || message.Contains("url.query")
        );

        // A process sends its metrics once a minute, and as it stops.
        Job score = jobs.First(job => job.Kind == JobKind.Score);
        string worker = await cluster.WorkerOfAsync(score);
        await Parts.DoAsync($"stop {worker}");
        JsonNode entry = JsonNode.Parse(Parts.LogOf(worker).Split('\n').Last(line => line.Contains($"{score.Id}")))!;
        await Parts.DoAsync($"start {worker}");
        await cluster.Collector.UntilAsync("loadforecast-worker", "loadforecast.job.duration", "succeeded");
        Assert.Equal("succeeded", (string?)entry["State"]!["Outcome"]);
    }

    [Fact]
    public async Task A_dump_of_the_database_restores_a_tenant_whole()
    {
        using var home = new TempFolder();
        string dump = home.PathOf("backup.dump");
        string bin = Directory.GetDirectories("/usr/lib/postgresql").Max()! + "/bin";
        foreach (
            string[] step in new[]
            {
                new[] { $"{bin}/pg_dump", "--format=custom", $"--file={dump}", Parts.DatabaseUrl("loadforecast") },
                [$"{bin}/createdb", $"--maintenance-db={Parts.DatabaseUrl("postgres")}", "restored"],
                [$"{bin}/pg_restore", $"--dbname={Parts.DatabaseUrl("restored")}", dump],
            }
        )
        {
            Assert.Equal(new Outcome(0, "", ""), await Processes.RunAsync(step[0], step[1..]));
        }

        await using RunningServer restored = await RunningServer.StartAsync(
            home,
            $$"""{ "Database": { "Provider": "PostgreSql", "ConnectionString": "{{Parts.ConnectionString("restored")}}" } }"""
        );

        Assert.Equal(cluster.Forecasts, await cluster.Undisturbed.ForecastsAsync(new Client(restored.Url, cluster.Client.Key)));
    }

    [Fact]
    public async Task A_wrong_password_for_the_broker_stops_the_start()
    {
        Outcome outcome = await Processes.RunAsync(
            "/usr/bin/env",
            "LOADFORECAST_Broker__Password=wrong",
            Processes.LoadForecast,
            "worker",
            "--home",
            Parts.Home
        );

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("refuses Broker:User and Broker:Password", outcome.Errors);
    }
}
