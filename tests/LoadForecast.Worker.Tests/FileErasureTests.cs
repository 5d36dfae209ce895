using System.IO.Compression;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class FileErasureTests : TestPlatform
{
    private const string Gone = "NGONE00001",
        Kept = "NKEPT00002";

    private static readonly string Both = Synthetic.Hourly(48, (Gone, _ => 7.77), (Kept, hour => hour)).ToCsv();

    private Caller Admin => Analyst with { Role = Role.TenantAdmin };

    [Theory]
    [InlineData("long")]
    [InlineData("wide")]
    [InlineData("gzip")]
    [InlineData("register reads")]
    [InlineData("nem12")]
    public async Task The_other_meters_readings_outlast_an_erasure_an_undo_and_a_second_import(string layout)
    {
        string other = layout == "nem12" ? Synthetic.Homes(1, 2, minutes: 30).ToCsv() : Synthetic.Homes(1, 2).ToCsv();
        Guid first = await SendAsync("first.csv", other),
            file = await SendAsync($"{Gone}_june.dat", FileIn(layout));
        byte[][] before = await BlocksOfKeptAsync();
        Assert.NotEmpty(before);

        await EraseAsync(Gone);
        await Get<DataHistory>().UndoAsync(Analyst, first, Token);
        await IdleAsync();
        Assert.Equal(before, await BlocksOfKeptAsync());
        await Get<DataHistory>().UndoAsync(Analyst, file, Token);
        await IdleAsync();
        Assert.Empty(await BlocksOfKeptAsync());
        await Get<UploadReview>().ConfirmAsync(Analyst, file, Token);
        await IdleAsync();

        Assert.Equal(before, await BlocksOfKeptAsync());
        Assert.Equal(["audit.csv", "tables/AuditEntries.jsonl", "tables/Erasures.jsonl"], await ExportedWithAsync(Gone));
        Assert.Equal(other, await OriginalAsync(first));
    }

    [Theory]
    [InlineData("long")]
    [InlineData("nem12")]
    public async Task What_remains_of_a_file_downloads_as_one_with_the_same_readings(string layout)
    {
        Guid file = await SendAsync("june.dat", FileIn(layout));
        await EraseAsync(Gone);

        var rest = Formats.Readings.MeterFiles.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(await OriginalAsync(file))),
            new FileReport("june.csv", new ReadingOptions { TimeZone = "UTC" })
        );

        Assert.Equal(Kept, Assert.Single(rest).Id);
        Assert.Equal(
            layout == "long" ? [47 * 48 / 2] : [48 * (1 + 2), 48 * 0.5],
            rest[0].Registers.Select(register => register.Kwh.Measured().Sum(reading => (double)reading.Value))
        );
    }

    [Fact]
    public async Task It_reaches_repeats_attributes_and_files_that_were_never_imported()
    {
        await SendAsync("june.csv", Both);
        Guid repeat = await SendAsync("again.csv", Both),
            attributes = await SendAsync("sites.csv", $"meter_id,tariff\n{Gone},secret\n{Kept},flat\n", UploadKind.Attributes),
            unreadable = await SendAsync("odd.csv", $"id,when,amount\n{Gone},2024-01-18 00:00,500"),
            unrelated = await SendAsync("odd.csv", $"id,when,amount\n{Gone}9,2024-01-18 00:00,500");
        await SendAsync("mistake.csv", Both, UploadKind.Weather);

        await EraseAsync(Gone);

        Assert.Equal(Synthetic.Hourly(48, (Kept, hour => hour)).ToCsv(), await OriginalAsync(repeat));
        Assert.Equal($"meter_id,tariff\n{Kept},flat\n", await OriginalAsync(attributes));
        Assert.Equal("meter_id,timestamp,kwh\n", await OriginalAsync(unreadable));
        Assert.EndsWith(",500", await OriginalAsync(unrelated));
        Assert.Empty(await ExportedWithAsync("7.77"));
        await Assert.ThrowsAsync<InputException>(() =>
            Get<UploadReview>().CorrectAsync(Analyst, unreadable, UploadKind.Readings, new() { Unit = EnergyUnit.Wh }, Token)
        );

        await EraseAsync(Kept);
        Assert.Equal("meter_id,timestamp,kwh\n", await OriginalAsync(repeat));
    }

    [Fact]
    public async Task Files_are_withheld_until_they_are_cleared_which_is_made_up_for_an_erasure_without_a_job()
    {
        Guid file = await SendAsync("june.csv", Both);
        await using (PlatformDb db = Open())
        {
            db.Erasures.Add(
                new Erasure
                {
                    PortfolioId = PortfolioId,
                    MeterId = Gone,
                    At = DateTime.UtcNow,
                    By = Admin.Name,
                    FromVersion = 1,
                    UploadIds = [file],
                }
            );
            await db.SaveChangesAsync(Token);
        }

        await Assert.ThrowsAsync<InputException>(() => OriginalAsync(file));
        Assert.DoesNotContain(await ExportedWithAsync(Gone), name => name.Contains("/uploads/"));
        await Get<MeterEraser>().QueueDueAsync(Token);
        await IdleAsync();

        Assert.Equal(Synthetic.Hourly(48, (Kept, hour => hour)).ToCsv(), await OriginalAsync(file));
    }

    protected override void Configure(IServiceCollection services)
    {
        services.AddEmbeddedWorker();
        services.Remove(services.Single(service => service.ImplementationType == typeof(Platform.Jobs.PeriodicTasks)));
    }

    private static byte[] FileIn(string layout)
    {
        static string Stream(string nmi, string suffix, double kwh) =>
            $"200,{nmi},E1E2B1,1,{suffix},,1,kWh,30,\n300,20240108,{string.Join(',', Enumerable.Repeat(kwh, 48))},A,,,20240110010000,\n";

        byte[] text = Encoding.UTF8.GetBytes(
            layout switch
            {
                "wide" =>
                    $"timestamp,{Gone} (kWh),{Kept} (kWh)\n{string.Concat(Enumerable.Range(10, 14).Select(hour => $"2024-01-08T{hour}:00Z,7.77,{hour}\n"))}",
                "register reads" =>
                    $"meter_id,timestamp,cumulative_kwh\n{string.Concat(Enumerable.Range(10, 14).Select(hour => $"{Gone},2024-01-08T{hour}:00Z,{7000 + (7 * hour)}\n{Kept},2024-01-08T{hour}:00Z,{5000 + (hour * hour)}\n"))}",
                "nem12" =>
                    $"100,NEM12,202401100100,FROM,TO\n{Stream(Gone, "E1", 7.77)}{Stream(Kept, "E1", 1)}{Stream(Kept, "E2", 2)}{Stream(Kept, "B1", 0.5)}900\n",
                _ => Both,
            }
        );
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(text);
        }

        return layout == "gzip" ? packed.ToArray() : text;
    }

    private static async Task<MemoryStream> ContentOfAsync(Download file)
    {
        var content = new MemoryStream();
        await file.WriteAsync(content, Token);
        return content;
    }

    private Task<Guid> SendAsync(string name, string text, UploadKind kind = UploadKind.Readings) =>
        SendAsync(name, Encoding.UTF8.GetBytes(text), kind);

    private async Task<Guid> SendAsync(string name, byte[] content, UploadKind kind = UploadKind.Readings)
    {
        await Get<UploadInbox>().ReceiveAsync(Analyst, PortfolioId, kind, name, new MemoryStream(content), Token);
        await IdleAsync();
        return (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[0].Upload.Id;
    }

    private async Task EraseAsync(string meter)
    {
        await Get<MeterEraser>().EraseAsync(Admin, PortfolioId, meter, Token);
        await IdleAsync();
    }

    private async Task<string> OriginalAsync(Guid upload) =>
        Encoding.UTF8.GetString(
            (
                await ContentOfAsync(await Get<DataExports>().OriginalAsync(Analyst with { Role = Role.Viewer }, upload, Token))
            ).ToArray()
        );

    private async Task<string[]> ExportedWithAsync(string text)
    {
        using var zip = new ZipArchive(await ContentOfAsync(Get<TenantExport>().Open(Admin)));
        return
        [
            .. zip
                .Entries.Where(entry =>
                    $"{entry.FullName}\n{new StreamReader(entry.Open()).ReadToEnd()}".Contains(
                        text,
                        StringComparison.OrdinalIgnoreCase
                    )
                )
                .Select(entry => entry.FullName)
                .Order(StringComparer.Ordinal),
        ];
    }

    // As they are stored, and so with their registers and marks.
    private async Task<byte[][]> BlocksOfKeptAsync()
    {
        await using PlatformDb db = Open();
        int latest = await db.DataVersions.MaxAsync(version => version.Number, Token);
        var readings = await VersionReadings.OfAsync(db, PortfolioId, latest, Token);
        TimeGrid grid = (await db.VersionAsync(PortfolioId, latest, Token)).Grid ?? default;
        return await readings.MeterAsync(db, Kept, grid, Token) is not { } kept
            ? []
            :
            [
                .. new[] { Channel.Import, Channel.Export }
                    .Select(kept.Only)
                    .Where(channel => channel.HasIntervals)
                    .Select(ReadingCodec.Encode),
            ];
    }
}
