using System.Text;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using NodaTime;

namespace LoadForecast.Worker.Tests.Nominations;

/// <summary>The gate closes at 10:00. The champion is <c>last-week</c>, so what it forecasts can be read from the data.</summary>
public abstract class DeskTest : SmallLiveTest
{
    protected static readonly LocalDate Tomorrow = Start.PlusDays(1);
    protected static readonly Series Total = Series.Sum(Sites.Meters.Select(meter => meter.Load));

    protected override bool LocksDays => true;

    protected Guid Live { get; set; }

    protected NominationEditor Editor => Get<NominationEditor>();

    protected static float[] LoadOn(LocalDate day) => Total.ValuesBetween(Sites.Calendar.StartOf(day), Sites.Calendar.EndOf(day));

    protected static void AssertNear(IEnumerable<float> expected, IEnumerable<float> actual) =>
        Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 0.002);

    protected async Task OpenDeskAsync(string entry = "last-week", int days = 1)
    {
        await Get<PortfolioStore>().SetGateClosureAsync(Analyst, PortfolioId, new TimeOnly(10, 0), Token);
        await WaitUntilAsync(Start, "05:00");
        await UploadDaysAsync(Sites, Sites.FirstDay, Start.PlusDays(-1));
        await UploadAsync(
            $"meter_id,size\n{string.Concat(Sites.Meters.Select((meter, at) => $"{meter.Id},{(at == 0 ? "first" : "other")}\n"))}",
            UploadKind.Attributes
        );
        await PromoteAsync(
            (await BacktestAsync(new ForecastSpec(Horizon.Days(days), DelayHours: 24, new TimeOnly(10, 0)), entry))[0]
        );
        Live = (await LiveAsync()).Deployment.Id;
    }

    protected Task<DeskView> DeskAsync(LocalDate day) => Get<NominationStore>().DeskAsync(Analyst, Live, day, Token);

    protected async Task<NominatedDay> DayAsync(LocalDate day) => (await DeskAsync(day)).Nomination.Required;

    protected Task<Guid> OverrideAsync(
        LocalDate day,
        int from,
        int to,
        double? factor = null,
        double? addKwh = null,
        string? segment = null
    ) =>
        Editor.OverrideAsync(
            Analyst,
            Live,
            day,
            new(Midnight(day).AddHours(from), Midnight(day).AddHours(to), "A test", factor, addKwh, segment),
            Token
        );

    /// <summary>Sends the day that <c>last-week</c> copies once more, with other values.</summary>
    protected async Task ReviseAsync(LocalDate day, float factor)
    {
        await UploadDaysAsync(
            Sites.Changed(day.PlusDays(-7), day.PlusDays(-7), kwh => factor * kwh),
            day.PlusDays(-7),
            day.PlusDays(-7)
        );
        await SettleAsync();
    }

    protected async Task UploadRivalAsync(LocalDate day, string issuedAt, float factor)
    {
        string rows = string.Concat(
            LoadOn(day)
                .Select((kwh, hour) => $"{day.PlusDays(-1):R}T{issuedAt},{Midnight(day).AddHours(hour):s}Z,{factor * kwh}\n")
        );
        await Get<UploadInbox>()
            .ReceiveAsync(
                Analyst,
                PortfolioId,
                UploadKind.ExternalForecast,
                "rival.csv",
                new MemoryStream(Encoding.UTF8.GetBytes($"issued_at,timestamp,kwh\n{rows}")),
                Token,
                rival: "Vendor"
            );
        await SettleAsync();
    }

    protected async Task<string[][]> FileAsync(LocalDate day, FileTerms? terms = null, string file = NominationFiles.CsvFile) =>
        await RowsAsync(await Get<NominationFiles>().OpenAsync(Analyst, Live, day, file, terms ?? new(), Token));

    protected static async Task<string[][]> RowsAsync(Download file)
    {
        using var bytes = new MemoryStream();
        await file.WriteAsync(bytes, Token);
        return [.. Encoding.UTF8.GetString(bytes.ToArray()).Trim('\uFEFF', '\n').Split('\n').Select(line => line.Split(','))];
    }
}
