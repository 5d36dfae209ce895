using System.IO.Compression;
using System.Text.Json.Nodes;
using LoadForecast.Platform.Quotas;

namespace LoadForecast.App.Tests.Api;

public class RecordingTests(Server server) : IClassFixture<Server>
{
    [Fact]
    public async Task A_recording_is_searched_searched_again_exported_and_deleted_without_a_trace()
    {
        Client admin = await server.NewTenantAsync();
        string id = (await admin.DoAsync("POST /recordings?window=5000", Client.Form(Stock.Recording)))["id"];
        string path = $"/recordings/{id}";

        Assert.Contains("A window of 5000 samples does not suit 6 channels", (await admin.FinishAsync(path))["error"]);
        Assert.Contains("does not suit", (await admin.SendAsync($"GET {path}/events"))["detail"]);

        await admin.DoAsync($"PUT {path}/settings", "{}");
        Answer all = await admin.FinishAsync(path);
        await admin.DoAsync($"PUT {path}/settings", "{'channels': '[2-5]', 'window': 60}");
        Answer some = await admin.FinishAsync(path);

        Assert.Equal((6, "125", "1"), (all.Json["channels"]!.AsArray().Count, all["window"], all["events"]));
        Assert.Equal((4, "60", "1"), (some.Json["channels"]!.AsArray().Count, some["window"], some["events"]));
        JsonNode found = Assert.Single((await admin.DoAsync($"GET {path}/events")).Json["items"]!.AsArray())!;
        Assert.Equal(
            (300, 339, "bus 3"),
            ((int)found["startSample"]!, (int)found["endSample"]!, $"{found["channels"]![0]!["name"]}")
        );
        Assert.Equal(id, $"{Assert.Single((await admin.DoAsync("GET /recordings")).Json["items"]!.AsArray())!["id"]}");
        Assert.Equal(Stock.Recording, (await admin.DoAsync($"GET {path}/original")).Text);
        Assert.Equal(1 + 4, (await server.RowsWithAsync(id)).Count(row => row.Table == "RecordingBlocks"));

        using var zip = new ZipArchive(new MemoryStream(await admin.DownloadAsync("/tenant/export")));
        string Exported(string name) => new StreamReader(zip.GetEntry(name)!.Open()).ReadToEnd();
        Assert.Equal(Stock.Recording, Exported($"recordings/{id}-upload.csv"));
        Assert.Contains("\n300,339,bus 3,", Exported($"recordings/{id}.events.csv"));

        await admin.DoAsync($"DELETE {path}");
        Assert.Empty(await server.RowsWithAsync(id));
        Assert.Equal("1", (await admin.DoAsync("GET /audit?topic=deletions&search=recording"))["total"]);
    }

    [Fact]
    public async Task What_is_refused_leaves_nothing_stored()
    {
        Client admin = await server.NewTenantAsync();
        await server.Tenants.SetQuotaAsync(
            Server.PlatformAdmin,
            await admin.TenantIdAsync(),
            new Quota(Megabytes: 1),
            TestContext.Current.CancellationToken
        );
        var noise = new byte[2 << 20];
        new Random(1).NextBytes(noise);

        foreach (
            (string query, string[] files, string message) in new (string, string[], string)[]
            {
                ("channels=(", [Stock.Recording], "The channels cannot be '('"),
                ($"channels={new string('a', 501)}", [Stock.Recording], "Give up to 500 printable"),
                ("window=wide", [Stock.Recording], "The window cannot be 'wide'"),
                ("widow=60", [Stock.Recording], "There is no option 'widow'"),
                ("", [Stock.Recording, Stock.Recording], "more than one part"),
                ("", [Convert.ToBase64String(noise)], "does not fit into what is left of your storage quota"),
            }
        )
        {
            Assert.Contains(message, (await admin.SendAsync($"POST /recordings?{query}", Client.Form(files)))["detail"]);
        }

        Assert.Equal(0, (long)(await admin.DoAsync("GET /tenant")).Json["usage"]!["bytes"]!);
        Assert.Equal("0", (await admin.DoAsync("GET /recordings"))["total"]);
    }
}
