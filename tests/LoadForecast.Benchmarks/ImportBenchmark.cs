using System.Diagnostics;
using System.Globalization;
using System.IO.Pipelines;
using LoadForecast.Migrations.Sqlite;
using LoadForecast.Models;
using LoadForecast.Platform;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Worker;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LoadForecast.Benchmarks;

/// <summary>Uploads a file to an empty SQLite database, waits for its import, and compares the export with what was written.</summary>
internal static class ImportBenchmark
{
    public static async Task<bool> RunAsync(string path, SyntheticYear year)
    {
        DirectoryInfo home = Directory.CreateTempSubdirectory();
        try
        {
            Database database = SqliteDatabase.At(Path.Combine(home.FullName, "benchmark.db"));
            await database.MigrateAsync(default);
            HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
            builder.Services.AddPlatform(database, Catalogue.All).AddEmbeddedWorker();
            using IHost host = builder.Build();
            await host.StartAsync();
            bool isEqual = await MeasureAsync(host.Services, database, path, year);
            await host.StopAsync();
            return isEqual;
        }
        finally
        {
            home.Delete(recursive: true);
        }
    }

    private static async Task<bool> MeasureAsync(IServiceProvider services, Database database, string path, SyntheticYear year)
    {
        var analyst = new Caller(Guid.NewGuid(), "benchmark", Role.Analyst);
        await using PlatformDb db = database.Open(analyst.TenantToRead());
        db.Tenants.Add(
            new Tenant
            {
                Id = analyst.TenantToRead(),
                Name = "Benchmark",
                CreatedAt = DateTime.UtcNow,
            }
        );
        await db.SaveChangesAsync();
        Guid portfolio = await services
            .GetRequiredService<PortfolioBook>()
            .CreateAsync(analyst, "Year", "Europe/London", null, isSynthetic: true, default);

        var clock = Stopwatch.StartNew();
        await using FileStream file = File.OpenRead(path);
        Guid jobId = await services
            .GetRequiredService<UploadInbox>()
            .ReceiveAsync(analyst, portfolio, UploadKind.Readings, "year.csv", file, default);
        TimeSpan upload = clock.Elapsed;
        Job job;
        while ((job = await db.Jobs.AsNoTracking().SingleAsync(each => each.Id == jobId)).IsOpen)
        {
            await Task.Delay(100);
        }

        (TimeSpan total, long peak) = (clock.Elapsed, Process.GetCurrentProcess().PeakWorkingSet64);
        double readings = (double)year.Meters * SyntheticYear.Steps;
        long blocks = await db.ReadingBlocks.SumAsync(block => (long)block.Data.Length);
        long original = await db.FileChunks.SumAsync(chunk => (long)chunk.Data.Length);
        long pages = await db
            .Database.SqlQuery<long>($"SELECT page_count * page_size AS Value FROM pragma_page_count, pragma_page_size")
            .SingleAsync();
        Console.WriteLine(
            $"{job.State} {job.Error}: {total.TotalSeconds:0.0} s, of which {upload.TotalSeconds:0.0} s storing the upload. Peak {peak >> 20:N0} MB."
        );
        Console.WriteLine(
            $"Bytes a reading: {blocks / readings:0.00} in blocks, {(pages - original) / readings:0.00} in the database, and {original / readings:0.00} for the original."
        );

        long wrong = await WrongRowsAsync(
            await services.GetRequiredService<DataExports>().ReadingsAsync(analyst, portfolio, default),
            year
        );
        Console.WriteLine($"Rows of the export that are missing or differ within six significant digits: {wrong:N0}.");
        return wrong == 0;
    }

    private static async Task<long> WrongRowsAsync(Export export, SyntheticYear year)
    {
        var pipe = new Pipe();
        Task writing = Task.Run(async () =>
        {
            await using Stream target = pipe.Writer.AsStream();
            await export.WriteAsync(target);
        });
        using var csv = new StreamReader(pipe.Reader.AsStream(), bufferSize: 1 << 16);
        string[] times = [.. Enumerable.Range(0, SyntheticYear.Steps).Select(SyntheticYear.Time)];
        long wrong = await csv.ReadLineAsync() == "meter_id,timestamp,kwh" ? 0 : 1;
        for (int meter = 0; meter < year.Meters; meter++)
        {
            string id = SyntheticYear.Id(meter);
            for (int step = 0; step < times.Length; step++)
            {
                double sent = year.Kwh(meter, step);
                bool isEqual =
                    (await csv.ReadLineAsync())?.Split(',') is [var whose, var time, var kwh]
                    && (whose, time) == (id, times[step])
                    && Math.Abs(double.Parse(kwh, CultureInfo.InvariantCulture) - sent) <= 5e-7 * sent;
                wrong += isEqual ? 0 : 1;
            }
        }

        wrong += (await csv.ReadToEndAsync()).Count('\n');
        await writing;
        return wrong;
    }
}
