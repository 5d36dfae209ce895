using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Core.Summaries;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker.Tests.Live;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Partitions;

/// <summary>
/// Half a year of twelve synthetic sites in three partitions and two segments. One has left, one has just fallen silent, one joins
/// without readings, and some readings are faulty, both among the settled ones and lately. Another month is settled with the first upload.
/// </summary>
public abstract class PartitionedTest : LiveTest
{
    protected const string Model =
        "gbm trees=20 learning_rate=0.3 samples=20000 responses=false online=true eta=0.1 reconcile=true segments=tariff";

    protected static readonly LocalDate Start = new(2024, 5, 29);
    protected static readonly ForecastSpec Spec = new(Horizon.Day, 24, new TimeOnly(10, 0));
    protected static readonly Dataset Sites = MakeSites();

    // The trigger that loses workers is in its dialect.
    protected override Provider Provider => Provider.Sqlite;

    /// <summary>On the morning of the first day, with all the readings before it.</summary>
    protected async Task LoadAsync()
    {
        await WaitUntilAsync(Start, "05:00");
        Dataset known = Sites.Between(Sites.First, Sites.Calendar.StartOf(Start));
        foreach ((int partition, Meter[] some) in known.Meters.Chunk(4).Index())
        {
            // Meters that an undone file has named keep their numbers, which fills the partition up.
            await UploadAsync(known.WithMeters(some).ToCsv());
            if (partition < 2)
            {
                Guid filler = await UploadAsync(
                    $"meter_id,timestamp,kwh\n{string.Concat(Enumerable.Range(0, 1996).Select(i => $"filler-{partition}-{i},2024-05-01T00:00Z,1\n"))}"
                );
                await IdleAsync();
                await using PlatformDb db = Open();
                await Get<DataHistory>().UndoAsync(Analyst, (await db.GetAsync<Job>(filler, Token)).SubjectId, Token);
            }
        }

        await UploadAsync(
            $"meter_id,tariff,supply_from,annual_kwh\n{string.Concat(Sites.Meters.Select((meter, i) => $"{meter.Id},{(i % 3 == 0 ? "peak" : "flat")},,\n"))}joiner,peak,{Start.PlusDays(2):R},9000\n",
            UploadKind.Attributes
        );
        await SettleAsync();
    }

    protected async Task GoLiveAsync(string model = Model) => await PromoteAsync((await BacktestAsync(Spec, model))[0]);

    /// <summary>Goes to a later morning, and uploads the day before it.</summary>
    protected async Task NextMorningAsync(int day)
    {
        Clock.Now = (Start.PlusDays(day) + new LocalTime(5, 0)).InZoneLeniently(London).ToDateTimeOffset();
        await UploadDaysAsync(Sites, Start.PlusDays(day - 1), Start.PlusDays(day - 1));
        await SettleAsync();
    }

    /// <summary>
    /// Queues attempts again as recovery does: each pass's first after its first write, its second after its second, and so on.
    /// Returns the kinds and passes that were lost.
    /// </summary>
    protected async Task<HashSet<string>> WhileLosingWorkersAsync(Func<Task> work, JobKind? only = null)
    {
        await using PlatformDb db = Open();
        string trigger = $"""
            CREATE TABLE Losses (JobId, Pass, Attempt, Stage, Writes, Lost, PRIMARY KEY (JobId, Pass, Attempt));
            CREATE TRIGGER Lose AFTER UPDATE OF HeartbeatAt ON Jobs
            WHEN OLD.State = 'Running' AND NEW.State = 'Running' AND NEW.HeartbeatAt IS NOT NULL AND NEW.Progress = OLD.Progress
                AND NEW.Kind LIKE '{only}%'
            BEGIN
                INSERT INTO Losses VALUES (NEW.Id, NEW.Pass, NEW.Attempt, NEW.Kind || iif(NEW.LeadId IS NULL, ' ', ' part ') || NEW.Pass, 1, 0)
                    ON CONFLICT DO UPDATE SET Writes = Writes + 1;
                UPDATE Losses SET Lost = 1 WHERE JobId = NEW.Id AND Attempt = NEW.Attempt
                    AND Writes > (SELECT total(Lost) FROM Losses WHERE JobId = NEW.Id AND Pass = NEW.Pass);
                UPDATE Jobs SET State = 'Queued', PublishedAt = NULL
                    WHERE Id = NEW.Id AND EXISTS (SELECT 1 FROM Losses WHERE JobId = NEW.Id AND Attempt = NEW.Attempt AND Lost);
            END
            """;
        await db.Database.ExecuteSqlRawAsync(trigger, Token);
        using (new Timer(_ => Get<JobSignal>().Raise(), null, 0, 50))
        {
            await work();
        }

        HashSet<string> lost = await db
            .Database.SqlQueryRaw<string>("SELECT Stage AS Value FROM Losses WHERE Lost = 1")
            .ToHashSetAsync(Token);
        await db.Database.ExecuteSqlRawAsync("DROP TRIGGER Lose; DROP TABLE Losses", Token);
        return lost;
    }

    /// <summary>Holds the summary against one that is worked out from the whole portfolio in memory.</summary>
    protected async Task AssertSummaryAsync()
    {
        await using PlatformDb db = Open();
        int version = (await db.LatestVersionAsync(PortfolioId, Token))!.Number;
        Dataset whole = await db.ReadDatasetAsync(PortfolioId, version, null, Token),
            cleaned = whole.InHindsight();
        PortfolioDigest digest = (await Get<MeterStore>().DigestAsync(Analyst, PortfolioId, Token))!.Digest;
        IReadOnlyList<MeterSummary> lines = (
            await Get<MeterStore>().ListAsync(Analyst, PortfolioId, new MeterQuery(), Token)
        ).Items;

        Assert.Equal(version, (await db.PortfolioSummaries.SingleAsync(Token)).DataVersion);
        Assert.Equal(cleaned.Meters.Select(meter => meter.Id), lines.Select(line => line.MeterId));
        Assert.All(cleaned.Meters.Zip(lines), each =>
        {
            Assert.Equal(24.0 * each.First.Load.Mean(), each.Second.DailyKwh!.Value, 1e-3);
            Assert.Equal(each.First.Load.Range().Highest, each.Second.PeakKw!.Value, 1e-6);
        });
        Assert.All(digest.TotalKwh.Index(), total =>
        {
            float[] read = [.. cleaned.Meters.Select(meter => meter.Load[digest.First + total.Index]).Where(float.IsFinite)];
            Assert.Equal(read.Length, digest.Reporting[total.Index]);
            Assert.Equal(read.Sum(), read is [] ? 0 : total.Item, 1e-2);
        });
        foreach (MeterSummary line in lines)
        {
            MeterSummary own = (await Get<MeterStore>().GetAsync(Analyst, PortfolioId, line.MeterId, Token)).Figures;
            Assert.Equal(
                (own.FirstDay, own.LastDay, own.Completeness, own.TotalKwh, own.FindingBits),
                (line.FirstDay, line.LastDay, line.Completeness, line.TotalKwh, line.FindingBits)
            );
        }

        Guid summary = lines[0].SummaryId;
        byte[] incidents = (await db.SuspectReports.SingleAsync(report => report.SummaryId == summary, Token)).Incidents;
        IReadOnlyList<Incident> expected = IncidentTally.Of(whole.Meters, whole.Calendar);
        Assert.NotEmpty(expected);
        Assert.Equal(SuspectReport.Of(summary, PortfolioSigns.None, expected).Incidents, incidents);
    }

    private static Dataset MakeSites()
    {
        Dataset sites = new SamplePortfolio(0, 12, Start.PlusDays(5), 185) { IntervalMinutes = 60 }.Generate();
        int Day(int day) => sites.Calendar.StartOf(Start.PlusDays(day));
        float Faulty(int meter, int step, float kwh) =>
            meter switch
            {
                1 when step >= Day(-150) => float.NaN,
                2 when step == Day(-90) + 5 || step == Day(-3) + 7 => 4294967.295f,
                5 when step >= Day(-4) => float.NaN,

                // It is held back at first, and proves real only after the month's end.
                6 when step >= Day(-30) => 30 * kwh,
                9 when step >= Day(-62) && step < Day(-57) => float.NaN,
                _ => kwh,
            };
        return sites.WithMeters(
            sites.Meters.Select((meter, i) => meter.Changed((step, kwh) => Faulty(i, step, float.IsNaN(kwh) ? 1 : kwh)))
        );
    }
}
