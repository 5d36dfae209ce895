namespace LoadForecast.App.Tests.Api;

public class LayoutTests(Server server) : IClassFixture<Server>
{
    private const string File = "Foo,Bar,Baz\n2024-01-18 00:30,7,500\n2024-01-18 01:00,9,1250";

    [Fact]
    public async Task A_layout_that_was_saved_from_a_preview_serves_another_portfolio_and_the_command_line()
    {
        (Client admin, Client rival) = (await server.NewTenantAsync(), await server.NewTenantAsync());
        Answer sent = await admin.DoAsync($"POST /portfolios/{await admin.NewPortfolioAsync()}/previews", Client.Form(File));
        string upload = $"/uploads/{sent.Json["upload"]!["id"]}";
        await admin.FinishAsync($"/jobs/{sent["jobId"]}");
        Answer early = await admin.SendAsync($"POST {upload}/layouts", "{'name': 'Grid Co'}");
        await admin.FinishAsync(
            $"/jobs/{(await admin.DoAsync($"POST {upload}/read?unit=wh&stamps=end&column=3=import&meter-id=a"))["jobId"]}"
        );

        Answer saved = await admin.DoAsync($"POST {upload}/layouts", "{'name': 'Grid Co'}");
        Answer twice = await admin.SendAsync($"POST {upload}/layouts", "{'name': 'grid co'}");
        string other = (await admin.DoAsync("POST /portfolios", "{'name': 'Other', 'timeZone': 'UTC'}"))["id"];
        await admin.UploadAsync(other, File, "layout=grid%20co&meter-id=b");
        using var folder = new TempFolder();
        Outcome converted = await Processes.RunAsync(
            Processes.LoadForecast,
            [
                "convert",
                folder.Write("in.csv", File),
                "--timezone",
                "UTC",
                "--meter-id",
                "b",
                "--layout",
                folder.Write("layout.json", (await admin.DoAsync($"GET /layouts/{saved["id"]}/file")).Text),
            ]
        );

        Assert.Contains("Correct how it is read first", early["detail"]);
        Assert.Contains("already a layout named", twice["detail"]);
        Assert.All([(await admin.DoAsync($"GET /portfolios/{other}/readings")).Text, converted.Output], csv =>
            Assert.Equal("meter_id,timestamp,kwh\nb,2024-01-18T00:00:00Z,0.5\nb,2024-01-18T00:30:00Z,1.25\n", csv)
        );
        Assert.Contains(
            "There is no layout named",
            (
                await rival.SendAsync(
                    $"POST /portfolios/{await rival.NewPortfolioAsync()}/uploads?layout=Grid%20Co",
                    Client.Form(File)
                )
            )["detail"]
        );
        await admin.DoAsync($"DELETE /layouts/{saved["id"]}");
        Assert.Empty((await admin.DoAsync("GET /layouts")).Json["items"]!.AsArray());
    }
}
