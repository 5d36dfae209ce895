namespace LoadForecast.App.Tests.Tenants;

/// <summary>The server's home folder is a small file system that only it has mounted.</summary>
public class FullDiskTests
{
    private const int Megabytes = 32;

    [Fact]
    public async Task A_full_disk_is_told_loses_nothing_and_is_got_over_when_space_is_freed()
    {
        using var home = new TempFolder();
        string mount = $"cd \"$0\" && mount -t tmpfs -o size={Megabytes}m none \"$0\" && cp -a ./. \"$0\" && exec \"$@\"";
        Assert.SkipUnless(
            OperatingSystem.IsLinux()
                && (await Processes.RunAsync("unshare", "-rm", "sh", "-c", mount, home.Root, "true")).ExitCode == 0,
            "This user may not mount a file system of its own."
        );
        string key = (await Client.OfNewTenantAsync("", home.Root)).Key!;
        await using RunningServer server = await RunningServer.StartAsync(
            home,
            within: ["unshare", "-rm", "sh", "-c", mount, home.Root]
        );
        var admin = new Client(server.Url, key);
        async Task<int> ReadinessAsync() => (await admin.SendAsync("GET /../../health/ready")).Status;
        string portfolio = await admin.NewPortfolioAsync(),
            filler = $"/proc/{server.ProcessId}/root{home.PathOf("filler")}",
            readings = Synthetic.Homes(20, 60).ToCsv();
        WebUser viewer = await admin.NewUserAsync("viewer");
        Assert.Equal(200, await ReadinessAsync());

        // The database's log has some room left in it, so the first files may still be taken.
        int taken = 0;
        async Task<Answer> UploadAsync() =>
            await admin.SendAsync(
                $"POST /portfolios/{portfolio}/uploads",
                Client.Form(readings.Replace("synthetic", $"{taken++}"))
            );
        Assert.Equal(202, (await UploadAsync()).Status);
        Assert.Throws<IOException>(() => File.WriteAllBytes(filler, new byte[Megabytes << 20]));
        Answer refusal;
        while ((refusal = await UploadAsync()).Status == 202 && taken < 200) { }
        taken--;

        Assert.Equal((503, 503), (refusal.Status, await ReadinessAsync()));
        Assert.Contains("disk is full", refusal["detail"]);
        Assert.Equal($"{taken}", (await admin.DoAsync($"GET /portfolios/{portfolio}/uploads"))["total"]);
        Assert.Equal(200, (await viewer.SendAsync("GET /")).Status);

        File.Delete(filler);
        await Processes.UntilAsync(async () => await ReadinessAsync() == 200);
        Assert.Equal("succeeded", (await admin.UploadAsync(portfolio, readings))["state"]);
        Assert.Equal(20 * (taken + 1), (int)(await admin.DoAsync("GET /tenant")).Json["usage"]!["meters"]!);
    }
}
