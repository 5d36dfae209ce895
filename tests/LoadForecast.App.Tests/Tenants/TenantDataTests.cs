using System.IO.Compression;
using System.Text.Json.Nodes;
using LoadForecast.App.Tests.Api;
using LoadForecast.Core;

namespace LoadForecast.App.Tests.Tenants;

public class TenantDataTests(Server server) : IClassFixture<Server>
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Deleting_a_tenant_leaves_one_record_of_it_and_its_neighbour_as_it_was()
    {
        (Client doomed, Client neighbour) = (await server.NewTenantAsync(), await server.NewTenantAsync());
        Dictionary<string, string> kept = await Stock.OneOfEachAsync(neighbour);

        // So that its own schedule changes nothing meanwhile.
        await server.Tenants.SetSuspendedAsync(Server.PlatformAdmin, Guid.Parse(kept["tenants"]), true, Token);
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(doomed);
        (Guid id, string name) = (await doomed.TenantIdAsync(), (await doomed.DoAsync("GET /tenant"))["name"]);
        await server.IdleAsync();
        var before = await server.RowsWithAsync(kept["tenants"]);
        Assert.True(before.DistinctBy(row => row.Table).Count() > 30);

        await Assert.ThrowsAsync<InputException>(() => server.Tenants.DeleteAsync(Server.PlatformAdmin, id, name[1..], Token));
        await doomed.DoAsync($"POST /portfolios/{ids["portfolios"]}/runs", "{'entries': [{'model': 'lstm'}]}");
        await server.Tenants.DeleteAsync(Server.PlatformAdmin, id, name, Token);
        Assert.Equal(401, (await doomed.SendAsync("GET /portfolios")).Status);
        await server.UntilNoneAsync($"SELECT Id FROM Tenants WHERE Name = '{name}'");

        (string table, string record) = Assert.Single(await server.RowsWithAsync($"{id}"));
        Assert.Equal("PlatformAuditEntries", table);
        Assert.Contains($"{Server.PlatformAdmin.Name}|Tenant|Deleted {name}", record);
        Assert.Empty(await server.RowsWithAsync(ids["users"]));
        Assert.Equal(before, await server.RowsWithAsync(kept["tenants"]));
    }

    [Fact]
    public async Task An_erased_meter_is_left_only_in_the_models_that_are_named_and_does_not_come_back()
    {
        Client admin = await server.NewTenantAsync();
        string other = (await admin.DoAsync("POST /portfolios", "{'name': 'Other', 'timeZone': 'UTC'}"))["id"];
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        string portfolio = $"/portfolios/{ids["portfolios"]}";
        async Task<string[]> LinesAsync(string path) => (await admin.DoAsync($"GET {path}")).Text.Split('\n');
        async Task<string[]> OthersAsync(string path) => [.. (await LinesAsync(path)).Where(line => !line.Contains(Stock.Meter))];
        string[] paths =
        [
            $"{portfolio}/readings",
            $"/uploads/{ids["uploads"]}/original",
            $"/forecasts/{ids["forecasts"]}/files/forecast.csv",
            $"/runs/{ids["runs"]}/files/forecasts.csv",
        ];
        await admin.UploadAsync(
            ids["portfolios"],
            "meter_id,timestamp,kwh\nsynthetic-home-002,2024-01-08T00:00Z,9\nsynthetic-home-002,2024-01-08T00:30Z,9"
        );
        string[][] others = await Task.WhenAll(paths.Select(OthersAsync));

        JsonNode erased = (await EraseAsync(admin, ids["portfolios"])).Json;
        await server.IdleAsync();

        Assert.Equal(others, await Task.WhenAll(paths.Select(LinesAsync)));
        Assert.Equal(
            (2, 1, 3),
            (erased["uploadIds"]!.AsArray().Count, (int)erased["otherUploads"]!, erased["versionIds"]!.AsArray().Count)
        );
        var left = (await server.RowsWithAsync(Stock.Meter))
            .Where(row => row.Row.Contains(ids["tenants"], StringComparison.OrdinalIgnoreCase))
            .ToLookup(row => row.Table, row => row.Row);
        Assert.Equal(["AuditEntries", "Erasures", "FileChunks"], left.Select(table => table.Key));
        Assert.All(left["FileChunks"], row =>
            Assert.Contains(erased["versionIds"]!.AsArray(), id => row.Contains($"{id}", StringComparison.OrdinalIgnoreCase))
        );
        Assert.Equal(3, (int)(await admin.DoAsync("GET /tenant")).Json["usage"]!["meters"]!);
        Assert.Empty(await server.QueryAsync("SELECT Error FROM Jobs WHERE State = 'Failed'"));
        Assert.Equal(
            "succeeded",
            (
                await admin.FinishAsync(
                    $"/jobs/{(await admin.DoAsync($"POST /deployments/{ids["deployments"]}/forecasts"))["jobId"]}"
                )
            )["state"]
        );
        Assert.Equal(404, (await EraseAsync(admin, other)).Status);
    }

    [Fact]
    public async Task An_older_file_that_is_imported_again_leaves_an_erased_meter_out_and_a_newer_one_warns()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync(),
            readings = Synthetic.Homes(2, 3).ToCsv();
        string first = (await admin.UploadAsync(portfolio, readings.Replace("synthetic-home", "first")))["uploadId"];
        await admin.UploadAsync(portfolio, readings);
        await EraseAsync(admin, portfolio);

        await admin.DoAsync($"POST /uploads/{first}/undo");
        await server.IdleAsync();

        Assert.Equal(
            ["meter_id", "synthetic-home-002"],
            (await admin.DoAsync($"GET /portfolios/{portfolio}/readings"))
                .Text.TrimEnd()
                .Split('\n')
                .Select(line => line.Split(',')[0])
                .Distinct()
        );
        Assert.Contains("1 meter that an admin had erased", (await admin.UploadAsync(portfolio, readings)).Text);
    }

    [Fact]
    public async Task The_export_has_all_of_a_tenants_data_and_none_of_another_and_is_in_the_audit_log()
    {
        (Client admin, Client rival) = (await server.NewTenantAsync(), await server.NewTenantAsync());
        Dictionary<string, string> ids = await Stock.OneOfEachAsync(admin);
        await rival.UploadAsync(
            await rival.NewPortfolioAsync(),
            Synthetic.Homes(2, 3).ToCsv().Replace("synthetic-home", "rival")
        );
        var before = await server.RowsWithAsync(ids["tenants"]);

        // What a job has only staged, or has replaced, is no part of the data.
        List<string> staged = await server.QueryAsync(
            "SELECT Id FROM KeptStates WHERE IsStaged UNION SELECT Id FROM IssuedForecasts WHERE IsStaged UNION SELECT Id FROM PortfolioSummaries WHERE IsStaged"
        );
        before.RemoveAll(row => staged.Contains(row.Row.Split('|')[0]));

        using var zip = new ZipArchive(new MemoryStream(await admin.DownloadAsync("/tenant/export")));

        Dictionary<string, string> files = zip.Entries.ToDictionary(
            entry => entry.FullName,
            entry => new StreamReader(entry.Open()).ReadToEnd()
        );
        string folder = $"portfolios/homes-{ids["portfolios"]}";
        Assert.Equal(Synthetic.Homes(4, 35).ToCsv(), files[$"{folder}/uploads/{ids["uploads"]}-upload.csv"]);
        Assert.Contains($"files/{ids["versions"]}", files.Keys);
        Assert.Contains(files, file =>
            file.Key.StartsWith($"{folder}/forecasts/{ids["forecasts"]}", StringComparison.Ordinal)
            && file.Value.Contains(Stock.Meter)
        );
        Assert.Contains(",Viewer,false", files["users.csv"]);
        foreach (
            var table in (await server.RowsWithAsync(ids["tenants"]))
                .GroupBy(row => row.Table)
                .ExceptBy(["Tenants", "AspNetUsers", "AccountLinks", "FileChunks", "SettledParts", "JobNotes"], table =>
                    table.Key
                )
        )
        {
            // A row that was there both before and after cannot have been missing in between.
            Assert.All(table.Intersect(before), row =>
                Assert.Contains(row.Row.Split('|')[0], files[$"tables/{table.Key}.jsonl"], StringComparison.OrdinalIgnoreCase)
            );
        }

        string rivalId = $"{await rival.TenantIdAsync()}";
        Assert.DoesNotContain(files.Values, text => text.Contains("rival-00") || text.Contains(rivalId));
        Assert.Equal(
            (await admin.DoAsync($"GET /portfolios/{ids["portfolios"]}/readings")).Text,
            files[$"{folder}/readings.csv"]
        );
        Assert.Equal("1", (await admin.DoAsync("GET /audit?topic=exports&search=.ZIP"))["total"]);
        Assert.Equal("0", (await rival.DoAsync("GET /audit?topic=exports"))["total"]);
    }

    private async Task<Answer> EraseAsync(Client admin, string portfolio)
    {
        await server.IdleAsync();
        Answer answer = await admin.SendAsync(
            $"POST /portfolios/{portfolio}/erasures",
            Stock.Bodies["POST /portfolios/{id}/erasures"]
        );
        return answer.Text.Contains("A job is at work") ? await EraseAsync(admin, portfolio) : answer;
    }
}
