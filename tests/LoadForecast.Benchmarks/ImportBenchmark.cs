using System.Diagnostics;
using System.Globalization;
using System.IO.Pipelines;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Benchmarks;

/// <summary>Uploads a file to an empty SQLite database, waits for its import, and compares the export with what was written.</summary>
internal static class ImportBenchmark
{
    public static async Task<bool> RunAsync(Installation site, string path, SyntheticYear year)
    {
        await using PlatformDb db = site.Open();
        var clock = Stopwatch.StartNew();
        await using FileStream file = File.OpenRead(path);
        Guid jobId = await site.Get<UploadInbox>()
            .ReceiveAsync(Installation.Analyst, site.PortfolioId, UploadKind.Readings, "year.csv", file, default);
        TimeSpan upload = clock.Elapsed;
        Job job;
        while ((job = await db.Jobs.AsNoTracking().SingleAsync(each => each.Id == jobId)).IsOpen)
        {
            await Task.Delay(100);
        }

        (TimeSpan total, long peak) = (clock.Elapsed, Process.GetCurrentProcess().PeakWorkingSet64);
        double readings = (double)year.Meters * SyntheticYear.Steps;
        long blocks = await db.Segments.SumAsync(block => (long)block.Data.Length);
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
            await site.Get<DataExports>().ReadingsAsync(Installation.Analyst, site.PortfolioId, default),
            year
        );
        Console.WriteLine($"Rows of the export that are missing or differ within six significant digits: {wrong:N0}.");
        return wrong == 0;
    }

    private static async Task<long> WrongRowsAsync(Download export, SyntheticYear year)
    {
        var pipe = new Pipe();
        Task writing = Task.Run(async () =>
        {
            await using Stream target = pipe.Writer.AsStream();
            await export.WriteAsync(target, default);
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
