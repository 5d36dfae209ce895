using System.Globalization;
using System.Text;
using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

/// <summary>A portfolio holds what its files hold, or an import stops and asks.</summary>
public class LosslessImportTests : TestPlatform
{
    private UploadReview Review => Get<UploadReview>();

    private DataHistory History => Get<DataHistory>();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public async Task Files_cut_in_any_way_and_undone_in_any_order_leave_what_the_remaining_ones_hold(int seed)
    {
        var random = new Random(seed);
        List<(Guid Id, CutFile File)> held = [],
            undone = [];
        int minutes = 0;

        async Task ImportedAsync(Guid id, CutFile file)
        {
            UploadView view = await ViewAsync(id);
            if (held is not [] && file.Minutes > minutes)
            {
                Assert.Contains("cannot be made into", view.Upload.Problem ?? view.Job.Error);
                return;
            }

            Assert.Equal((UploadState.Imported, null), (view.State, view.Job.Error));
            minutes = held is [] ? file.Minutes : minutes;
            held.Add((id, file));
        }

        // The longest interval comes first, as it must, but its file may be undone like any other.
        List<CutFile> files = CutFile.Cut(random, sources: 3);
        CutFile longest = files.MaxBy(file => file.Minutes)!;
        foreach (CutFile file in files.OrderBy(file => file != longest))
        {
            await ImportedAsync(await SendAsync(file.Text, file.NeedsInterval ? new() { Interval = file.Minutes } : null), file);
            if (held[random.Next(held.Count)] is var victim && random.Next(4) == 0 && (await ViewAsync(victim.Id)).CanUndo)
            {
                await History.UndoAsync(Analyst, victim.Id, Token);
                held.Remove(victim);
                undone.Add(victim);
                minutes = held.Select(each => each.File.Minutes).DefaultIfEmpty().Max();
            }
            else if (undone is [var again, ..] && random.Next(2) == 0)
            {
                undone.RemoveAt(0);
                await PreviewAgainAsync(again.Id);
                await (
                    (await ViewAsync(again.Id)).State == UploadState.Ready
                        ? Review.ConfirmAsync(Analyst, again.Id, Token)
                        : Task.CompletedTask
                );
                await ImportedAsync(again.Id, again.File);
            }

            string[] expected = CutFile.Held(held.Select(each => each.File), _ => minutes);
            Assert.Equal(expected, await RowsAsync());
            PortfolioView portfolio = await Get<PortfolioStore>().GetAsync(Analyst, PortfolioId, Token);
            double kwh = expected.Sum(row => double.Parse(row.Split(',')[2], CultureInfo.InvariantCulture));
            Assert.Equal(expected.Length, portfolio.Data!.Readings);
            Assert.Equal(kwh, portfolio.TotalKwh ?? 0, 0.001);
            Assert.Equal(
                kwh,
                (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))
                    .Where(view => view.State == UploadState.Imported)
                    .Sum(view => view.Upload.ImportChangeKwh!.Value),
                0.001
            );
        }
    }

    [Fact]
    public async Task Undoing_the_first_of_three_files_keeps_an_interval_that_suits_the_other_two()
    {
        Guid first = await SendAsync(Hours("a", 0, "1 2"));
        await SendAsync("meter,time,kWh\na,2024-01-18T02:00Z,1\na,2024-01-18T02:30Z,2");
        Guid third = await SendAsync(Hours("a", 3, "4 5"));

        await History.UndoAsync(Analyst, first, Token);
        Assert.Equal("a 3 4 5", await StoredAsync());

        await History.UndoAsync(Analyst, third, Token);
        Assert.Equal("a 1 2", await StoredAsync());
    }

    [Fact]
    public async Task A_flat_file_of_register_reads_is_known_by_the_file_before_it_even_after_that_is_undone()
    {
        Guid first = await SendAsync(Hours("a", 0, "9000 9001 9003 9006"));
        Upload flat = (await ViewAsync(await SendAsync(Hours("a", 4, "9010 9010 9010")))).Upload;
        Assert.Equal(("a 1 2 3 4 0 0", 0, 4), (await StoredAsync(), flat.ImportKwh, flat.ImportChangeKwh));

        await History.UndoAsync(Analyst, first, Token);
        Assert.Equal("a 0 0", await StoredAsync());
    }

    [Fact]
    public async Task Another_sites_file_without_an_id_is_asked_about()
    {
        await SendAsync(Hours(null, 0, "1 2 3"));

        Assert.Contains(
            "Send it again with the option 'meter-id'",
            (await ViewAsync(await SendAsync(Hours(null, 0, "4 5 6")))).Job.Error
        );
        await SendAsync(Hours(null, 0, "4 5 6"), new() { MeterId = "north" });
        Assert.Contains("the portfolio's meters have ids", (await ViewAsync(await SendAsync(Hours(null, 3, "7 8")))).Job.Error);
        Assert.Equal("meter 1 2 3 | north 4 5 6", await StoredAsync());
    }

    [Fact]
    public async Task Sites_that_are_dropped_together_are_asked_about_in_their_previews()
    {
        Guid[] sites = [await PreviewAsync(Hours(null, 0, "1 2 3")), await PreviewAsync(Hours(null, 0, "4 5 6"))];
        Assert.Equal(UploadState.Ready, (await ViewAsync(sites[0])).State);
        Assert.Equal((UploadState.Open, null), ((await ViewAsync(sites[1])).State, (await ViewAsync(sites[1])).Upload.Outcome));

        await Review.CorrectAsync(Analyst, sites[1], UploadKind.Readings, new() { MeterId = "north" }, Token);
        await IdleAsync();
        await Review.ConfirmAsync(Analyst, sites[0], Token);
        await Review.ConfirmAsync(Analyst, sites[1], Token);

        Assert.Equal("meter 1 2 3 | north 4 5 6", await StoredAsync());
    }

    [Fact]
    public async Task One_meters_feed_without_an_id_goes_on_unattended_with_its_corrections()
    {
        await SendAsync(Hours(null, 0, "10 10 10"));
        await SendAsync(Hours(null, 1, "10 10 10 10"));
        await SendAsync(Hours(null, 5, "10 10 10"));
        await SendAsync(Hours(null, 0, "11 9 11 9 11 9 11 9 11"));
        await SendAsync(Hours(null, 2, "30 30"));

        Assert.Contains("The meter is unclear", (await ViewAsync(await SendAsync(Hours(null, 0, "3 4 3 4 3 4 3 4")))).Job.Error);
        Assert.Equal("meter 11 9 30 30 11 9 11 9 11", await StoredAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_old_file_replaces_a_later_revision_only_after_a_preview_that_shows_it(bool wasImported)
    {
        Guid old = await PreviewAsync(Hours("a", 0, "1 2 3"));
        if (wasImported)
        {
            await Review.ConfirmAsync(Analyst, old, Token);
            await IdleAsync();
            await History.UndoAsync(Analyst, old, Token);
        }

        await SendAsync(Hours("a", 1, "7 8"));
        await Review.ConfirmAsync(Analyst, old, Token);
        Assert.Contains("would now replace 2 readings", (await ViewAsync(old)).Job.Error);
        Assert.Equal("a 7 8", await StoredAsync());

        await PreviewAgainAsync(old);
        Upload seen = (await ViewAsync(old)).Upload;
        Assert.Equal(
            ("It will add 1 reading of 1 meter, and revise 2.", 6, -9),
            (seen.Outcome, seen.ImportKwh, seen.ImportChangeKwh)
        );
        await Review.ConfirmAsync(Analyst, old, Token);
        Assert.Equal("a 1 2 3", await StoredAsync());
    }

    [Fact]
    public async Task Old_attributes_are_not_imported_again_over_later_ones_without_a_preview()
    {
        Guid old = await PreviewAsync("meter_id,tariff\na,flat");
        await Review.ConfirmAsync(Analyst, old, Token);
        await UploadAsync("meter_id,tariff\na,peak", UploadKind.Attributes);
        await IdleAsync();
        await History.UndoAsync(Analyst, old, Token);

        Assert.Contains(
            "check its preview",
            (await Assert.ThrowsAsync<InputException>(() => Review.ConfirmAsync(Analyst, old, Token))).Message
        );
    }

    [Fact]
    public async Task The_answers_of_an_undone_import_give_way_to_those_before_them()
    {
        static string Unitless(int first) => Hours("a", first, "500 700").Replace("kWh", "value");
        async Task<Guid> AnswerAsync(int first, EnergyUnit unit)
        {
            Guid id = await PreviewAsync(Unitless(first));
            await Review.CorrectAsync(Analyst, id, UploadKind.Readings, new() { Unit = unit }, Token);
            await IdleAsync();
            await Review.ConfirmAsync(Analyst, id, Token);
            await IdleAsync();
            return id;
        }

        Guid right = await AnswerAsync(0, EnergyUnit.Wh),
            wrong = await AnswerAsync(2, EnergyUnit.Kwh),
            waiting = await PreviewAsync(Unitless(4));
        await History.UndoAsync(Analyst, wrong, Token);
        Assert.Equal(1.2, (await ViewAsync(waiting)).Upload.ImportKwh);

        // A file that only took the answers takes none away with it.
        await History.UndoAsync(Analyst, await SendAsync(Unitless(2)), Token);
        await SendAsync(Unitless(2));
        Assert.Equal("a 0.5 0.7 0.5 0.7", await StoredAsync());

        await History.UndoAsync(Analyst, right, Token);
        Assert.Contains("unit is unclear", (await ViewAsync(await SendAsync(Unitless(6)))).Job.Error);
        Assert.Contains("unit is unclear", (await ViewAsync(waiting)).Upload.Problem);
    }

    [Fact]
    public async Task Totals_leave_out_error_codes_and_keep_export_apart()
    {
        Upload upload = (
            await ViewAsync(
                await SendAsync(
                    "meter,time,import kWh,export kWh\na,2024-01-18T00:00Z,1.1,0\na,2024-01-18T01:00Z,16777.215,0.7\nb,2024-01-18T00:00Z,2.2,0"
                )
            )
        ).Upload;

        Assert.Equal((3.3, 0.7, 3.3, 0.7), (upload.ImportKwh, upload.ExportKwh, upload.ImportChangeKwh, upload.ExportChangeKwh));
        Assert.Equal(
            [1.1, 2.2],
            (await Get<MeterStore>().ListAsync(Analyst, PortfolioId, new(), Token)).Items.Select(meter => meter.TotalKwh)
        );
    }

    [Fact]
    public async Task Erasing_a_meter_takes_its_register_reads_and_its_files_total()
    {
        Guid before = await SendAsync(Hours("a", 0, "9000 9001 9003 9006"));
        await SendAsync(Hours("b", 0, "5 4"));
        await Get<MeterEraser>().EraseAsync(Analyst with { Role = Role.TenantAdmin }, PortfolioId, "a", Token);

        await SendAsync(Hours("a", 4, "9010 9015 9021 9028"));

        Assert.Equal(("a 5 6 7 | b 5 4", null), (await StoredAsync(), (await ViewAsync(before)).Upload.ImportKwh));
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private static string Hours(string? meter, int first, string values) =>
        $"{(meter is null ? "" : "meter,")}time,kWh\n"
        + string.Concat(
            values
                .Split(' ')
                .Select((kwh, hour) => $"{(meter is null ? "" : $"{meter},")}2024-01-18T{first + hour:00}:00Z,{kwh}\n")
        );

    private static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));

    private async Task<Guid> SendAsync(string text, ReadingOptions? options = null)
    {
        Guid job = await Get<UploadInbox>()
            .ReceiveAsync(Analyst, PortfolioId, UploadKind.Readings, "upload.csv", Bytes(text), Token, options);
        await IdleAsync();
        return (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token)).Single(view => view.Job.Id == job).Upload.Id;
    }

    private async Task<Guid> PreviewAsync(string text)
    {
        Guid id = await Get<UploadInbox>().PreviewAsync(Analyst, PortfolioId, "upload.csv", Bytes(text), Token);
        await IdleAsync();
        return id;
    }

    private async Task PreviewAgainAsync(Guid id) =>
        await Review.CorrectAsync(Analyst, id, UploadKind.Readings, (await ViewAsync(id)).Upload.ReadOptions()!, Token);

    private async Task<UploadView> ViewAsync(Guid id)
    {
        await IdleAsync();
        return (await Review.GetAsync(Analyst, id, Token)).View;
    }

    private async Task<string[]> RowsAsync()
    {
        await IdleAsync();
        using var csv = new MemoryStream();
        await (await Get<DataExports>().ReadingsAsync(Analyst, PortfolioId, Token)).WriteAsync(csv, Token);
        return Encoding.UTF8.GetString(csv.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
    }

    private async Task<string> StoredAsync() =>
        string.Join(
            " | ",
            (await RowsAsync())
                .Select(row => row.Split(','))
                .GroupBy(cells => cells[0], (meter, rows) => $"{meter} {string.Join(' ', rows.Select(cells => cells[2]))}")
        );
}
