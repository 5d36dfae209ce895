using System.Net;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using Microsoft.Extensions.Options;
using MimeKit;
using StandardWebhooks;

namespace LoadForecast.Worker.Tests.Connections;

public class DeliveryTests : ConnectionTest
{
    [Fact]
    public async Task Every_receiver_gets_the_locked_file_whole_and_under_its_deliverys_id()
    {
        await OpenDeskAsync();
        Mail.Start();
        using FileServer sftp = await FileServer.SftpAsync(),
            s3 = await FileServer.S3Async();
        (Guid Id, string Folder)[] folders =
        [
            (await BuiltInAsync(ConnectionKind.Outbox), Outbox),
            (await ConnectAsync(ConnectionKind.SftpDelivery, sftp), sftp.Folder),
            (await ConnectAsync(ConnectionKind.S3Delivery, s3), s3.Folder),
        ];
        Guid mail = await AddAsync(ConnectionKind.Email, new() { Address = "Desk@One.example" });
        await OverrideAsync(Tomorrow, 17, 19, factor: 1.5);
        await WaitUntilAsync(Start, "09:59");
        Assert.All(folders, each => Assert.Empty(Directory.GetFiles(each.Folder)));
        Assert.Empty(Mail.Received);

        await WaitUntilAsync(Start, "10:00");
        string expected = string.Concat((await FileAsync(Tomorrow)).Select(row => $"{string.Join(',', row)}\n"));
        Assert.EndsWith(",locked\n", expected);
        foreach ((Guid id, string folder) in folders)
        {
            Delivery delivery = Assert.Single(await DeliveriesAsync(id));
            await Connections.ResendAsync(Analyst, id, delivery.Id, Token);
            await PassAsync();
            string file = Assert.Single(Directory.GetFiles(folder));
            Assert.Equal(
                ($"homes-2024-03-26-locked-nomination-{delivery.Id:N}.csv", expected),
                (Path.GetFileName(file), await File.ReadAllTextAsync(file, Token))
            );
            Assert.Equal(
                (DeliveryState.Delivered, 2),
                (await DeliveriesAsync(id)).Select(each => (each.State, each.Tries)).Single()
            );
        }

        MimeMessage message = Assert.Single(Mail.Received);
        Assert.Equal(("desk@one.example", "Homes: the nomination for Tue 26 Mar 2024"), ($"{message.To}", message.Subject));
        Assert.Contains($"{(await DeliveriesAsync(mail))[0].Id}", message.TextBody);
        using var attached = new MemoryStream();
        await ((MimePart)message.Attachments.Single()).Content!.DecodeToAsync(attached, Token);
        Assert.Equal(expected, System.Text.Encoding.UTF8.GetString(attached.ToArray()));
    }

    [Fact]
    public async Task A_webhook_gets_nominations_forecasts_and_alerts_that_the_standards_own_library_finds_signed()
    {
        await OpenDeskAsync();
        using var receiver = new LoopbackHttp(_ => new(204));
        SavedConnection saved = await Connections.AddAsync(
            Analyst,
            PortfolioId,
            ConnectionKind.Webhook,
            new("Desk", new() { Address = $"{receiver.Url}/hook?token=abc", Sends = Enum.GetValues<DeliveryKind>() }),
            Token
        );
        await Get<LiveForecasts>().OrderAsync(Analyst, Live, Tomorrow, Token);
        Put(Inbox, "notes.txt", "Nothing that could be imported");
        await PassAsync(10);
        await WaitUntilAsync(Start, "10:00");

        Assert.All(receiver.Calls, call =>
        {
            var sentAt = DateTimeOffset.FromUnixTimeSeconds(long.Parse(call.Headers["webhook-timestamp"]!, null));
            Assert.Equal(
                new StandardWebhook(saved.SigningSecret!).Sign(call.Headers["webhook-id"]!, sentAt, call.Body),
                call.Headers["webhook-signature"]
            );
            Assert.Equal("/hook?token=abc", call.Url.PathAndQuery);
        });
        Assert.Equal(
            (await DeliveriesAsync(saved.Id)).Select(each => $"{each.Id}").Order(),
            receiver.Calls.Select(call => call.Headers["webhook-id"]).Order()
        );
        Assert.Equal("unclear-file", $"{Assert.Single(Messages(receiver, "alert.raised"))["data"]!["kind"]}");
        var rows = Assert.Single(Messages(receiver, "nomination.locked"))["data"]!["rows"]!.AsArray();
        AssertNear(LoadOn(Tomorrow.PlusDays(-7)), rows.Select(row => (float)row!["kwh"]!));
        Assert.Equal(
            ("2024-03-26T00:00:00Z", "2024-03-26", "locked"),
            ($"{rows[0]!["timestamp"]}", $"{rows[0]!["date"]}", $"{rows[0]!["state"]}")
        );
        AssertNear(
            LoadOn(Tomorrow.PlusDays(-7)),
            Messages(receiver, "forecast.issued")[^1]["data"]!["rows"]!.AsArray().Select(row => (float)row!["forecast"]!)
        );
    }

    [Fact]
    public async Task A_refusing_receiver_is_told_of_before_the_gate_and_is_tried_with_the_same_id_until_it_takes_the_day()
    {
        await OpenDeskAsync();
        int status = 503;
        using var receiver = new LoopbackHttp(_ => new(status));
        Guid id = await AddAsync(ConnectionKind.Webhook, new() { Address = receiver.Url });
        await WaitUntilAsync(Start, "08:59");
        Assert.Empty(receiver.Calls);
        await WaitUntilAsync(Start, "09:00");
        Assert.StartsWith(
            "My Webhook cannot deliver. The receiver answered 503.",
            Assert.Single(await AlertsAsync(AlertKind.FailedDelivery))
        );

        await WaitUntilAsync(Start, "10:00");
        await PassAsync(9, 1, 29, 1);
        Assert.Equal(3, Messages(receiver, "nomination.locked").Length);
        Assert.StartsWith(
            "My Webhook has not delivered the nomination for Tue 26 Mar 2024",
            Assert.Single(await AlertsAsync(AlertKind.LateNomination))
        );
        Assert.Single(Directory.GetFiles(Outbox));

        status = 200;
        await PassAsync(60, 600);
        Delivery delivery = Assert.Single(await DeliveriesAsync(id));
        Assert.Equal((DeliveryState.Delivered, 4), (delivery.State, delivery.Tries));
        Assert.Equal(2, await CountAsync(db => db.Alerts));
        Assert.All(receiver.Calls.Where(call => call.Body.Contains("nomination")), call =>
            Assert.Equal($"{delivery.Id}", call.Headers["webhook-id"])
        );
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task A_paused_receivers_days_wait_and_those_that_are_too_old_are_only_sent_by_hand()
    {
        await OpenDeskAsync();
        Guid id = await BuiltInAsync(ConnectionKind.Outbox);
        await Connections.PauseAsync(Analyst, id, isPaused: true, Token);
        await WaitUntilAsync(Start, "10:00");
        await WaitUntilAsync(Start.PlusDays(3), "11:00");
        Assert.False(Directory.Exists(Outbox));

        await Connections.PauseAsync(Analyst, id, isPaused: false, Token);
        await PassAsync();
        Assert.Equal(3, Directory.GetFiles(Outbox).Length);
        await Connections.ResendAsync(
            Analyst,
            id,
            (await DeliveriesAsync(id)).Single(each => each.State == DeliveryState.GivenUp).Id,
            Token
        );
        await PassAsync();
        Assert.Single(Directory.GetFiles(Outbox, "*2024-03-26*"));
    }

    [Fact]
    public async Task Without_a_worker_the_outbox_is_filled_and_an_alert_says_that_the_others_are_not()
    {
        await OpenDeskAsync();
        using var receiver = new LoopbackHttp(_ => new(200));
        await AddAsync(ConnectionKind.Webhook, new() { Address = receiver.Url });
        await StopWorkerAsync();
        await LookAsync(Start, "10:00");
        await LookAsync(Start, "10:03");
        Assert.Single(Directory.GetFiles(Outbox));
        Assert.Contains("No worker has taken its job", Assert.Single(await AlertsAsync(AlertKind.LateNomination)));

        await StartWorkerAsync();
        await PassAsync();
        Assert.Single(Messages(receiver, "nomination.locked"));
        Assert.Empty(await OpenAlertsAsync());
    }

    [Theory]
    [InlineData(ConnectionKind.Webhook, "http://{0}/hook")]
    [InlineData(ConnectionKind.SftpFeed, "sftp://{0}/daily")]
    [InlineData(ConnectionKind.S3Delivery, "http://{0}/bucket")]
    public async Task A_server_that_never_answers_is_given_up_on(ConnectionKind kind, string address)
    {
        using var silent = new System.Net.Sockets.TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        Get<IOptions<ConnectionLimits>>().Value.TimeoutSeconds = 1;
        bool isHook = kind == ConnectionKind.Webhook;
        Guid id = await AddAsync(
            kind,
            new() { Address = address.Replace("{0}", $"{silent.LocalEndpoint}"), User = isHook ? null : "desk" },
            isHook ? null : "synthetic"
        );
        await Connections.RunNowAsync(Analyst, id, Token);
        await PassAsync();
        Assert.StartsWith("The server did not answer in time.", (await ViewAsync(id)).Connection.Error);
    }
}
