using System.Globalization;
using System.Text;
using LoadForecast.Formats.Interpretation;
using NodaTime;
using Parquet.Serialization;
using SpreadCheetah;

namespace LoadForecast.Formats.Tests;

/// <summary>Made-up meters over whole local days, and writers of each layout that share no code with the readers.</summary>
internal sealed record Layouts(DateTimeZone Zone, int Minutes, Layouts.Row[] Rows)
{
    public static readonly string[] Names =
    [
        "canonical",
        "local starts",
        "ends newest first",
        "start and end",
        "slots",
        "day per row",
        "column per meter",
        "cumulative",
        "NEM12",
        "Green Button",
        "EIEP13A",
        "xlsx",
        "Parquet",
        "zip of gzip",
    ];

    private IGrouping<string, Row>[] Meters => [.. Rows.GroupBy(row => row.Meter)];

    public string Expected =>
        string.Concat(Rows.Select(row => $"{row.Meter},{row.Start.ToDateTimeUtc():s}Z,{row.Wh / 1000m:0.###}\n"));

    /// <summary>Three days around a change of the clocks.</summary>
    public static Layouts Make(string layout, int seed)
    {
        var random = new Random(seed);
        string zoneName = layout switch
        {
            "NEM12" => "Australia/Brisbane",
            "EIEP13A" => "Pacific/Auckland",
            _ => random.GetItems(
                ["Europe/Berlin", "Europe/London", "America/Chicago", "Australia/Adelaide", "America/Santiago"],
                1
            )[0],
        };
        DateTimeZone zone = DateTimeZoneProviders.Tzdb[zoneName];
        Instant around = Instant.FromUtc(random.Next(2017, 2026), random.Next(1, 13), 1, 0, 0);
        LocalDate first = (zone.GetZoneInterval(around) is { HasEnd: true } period ? period.End : around)
            .InZone(zone)
            .Date.PlusDays(-1);
        (Instant start, Instant end) = (zone.AtStartOfDay(first).ToInstant(), zone.AtStartOfDay(first.PlusDays(3)).ToInstant());
        int minutes = random.GetItems([5, 15, 30, 60], 1)[0];
        return new Layouts(
            zone,
            minutes,
            [
                .. from meter in Enumerable.Range(1, random.Next(2, 4))
                from step in Enumerable.Range(0, (int)(end - start).TotalMinutes / minutes)
                select new Row($"M{meter}", start + Duration.FromMinutes(step * minutes), random.Next(0, 5000)),
            ]
        );
    }

    public async Task<(byte[] Bytes, ReadingOptions Options)> WriteAsync(string layout)
    {
        var options = new ReadingOptions
        {
            TimeZone = Zone.Id,
            Unit = layout is "day per row" or "column per meter" ? EnergyUnit.Kwh : null,
        };
        return (
            layout switch
            {
                "xlsx" => await WorkbookAsync(),
                "Parquet" => await ParquetAsync(),
                "zip of gzip" => Read.Zip([
                    .. Meters.Select(meter =>
                        (
                            $"{meter.Key}.gz",
                            Read.Gzip(Encoding.Unicode.GetBytes("\uFEFF" + (this with { Rows = [.. meter] }).Text("canonical")))
                        )
                    ),
                ]),
                _ => Encoding.UTF8.GetBytes(Text(layout)),
            },
            options
        );
    }

    private string Text(string layout) =>
        string.Join(
            "\r\n",
            layout switch
            {
                "canonical" => ["meter_id,timestamp,kwh", Expected],
                "local starts" => Rows.OrderBy(row => row.Start)
                    .Select(row => $"{Local(row.Start):dd.MM.yyyy;HH:mm};{row.Meter};{Kwh(row).Replace('.', ',')}")
                    .Prepend("Datum;Uhrzeit;Zähler;Verbrauch [kWh]"),
                "ends newest first" => Enumerable
                    .Reverse(Rows)
                    .Select(row => $"{row.Meter}\t{Local(End(row)):M/d/yyyy h:mm tt}\t{row.Wh * 60 / Minutes}")
                    .Prepend("Account\tInterval end\tDemand (W)"),
                "start and end" => Rows.Select(row =>
                        $"{row.Meter},{Local(row.Start):yyyy-MM-dd,HH:mm},{Local(End(row)):HH:mm},{row.Wh},Wh"
                    )
                    .Prepend("NMI,Date,From,To,Value,UOM"),
                "slots" => Days()
                    .SelectMany(day => day.Select((row, slot) => $"{row.Meter},{day.Key.Date:yyyyMMdd},{slot + 1},{Kwh(row)}"))
                    .Prepend("icp,date,period,kwh"),
                "day per row" => Days()
                    .Select(day => $"{day.Key.Meter},{day.Key.Date:dd MMM yyyy},{string.Join(',', day.Select(Kwh))}")
                    .Prepend(
                        $"site,day,{string.Join(',', Enumerable.Range(1, 1500 / Minutes).Select(slot => $"Interval {slot}"))}"
                    ),
                "column per meter" => Rows.GroupBy(row => row.Start)
                    .Select(time => $"{Local(time.Key):s},{string.Join(',', time.Select(Kwh))}")
                    .Prepend($",{string.Join(',', Meters.Select(meter => meter.Key))}"),
                "cumulative" => Meters.SelectMany(Cumulative).Prepend("meter,time,import kWh"),
                "NEM12" => Meters.SelectMany(Nem12).Prepend("100,NEM12,202401010000,A,B").Append("900"),
                "EIEP13A" => Rows.Select(row =>
                        $"DET,,{row.Meter},000,,S1,X,UN,24,{Local(row.Start).AddSeconds(1):dd/MM/yyyy HH:mm:ss},{Local(End(row)):dd/MM/yyyy HH:mm:ss},RD,{Kwh(row)},0"
                    )
                    .Prepend($"HDR,ICPCONS,1.1,A,B,C,01/01/2024,1,{Rows.Length}"),
                _ => Meters
                    .Select(GreenButton)
                    .Prepend(
                        "<feed xmlns=\"http://www.w3.org/2005/Atom\"><entry><link rel=\"self\" href=\"ReadingType/1\"/><content><ReadingType><uom>72</uom><powerOfTenMultiplier>-3</powerOfTenMultiplier></ReadingType></content></entry>"
                    )
                    .Append("</feed>"),
            }
        );

    private IEnumerable<string> Cumulative(IEnumerable<Row> meter)
    {
        decimal register = 765_432.1m;
        yield return $"{meter.First().Meter},{Local(meter.First().Start):s},{register}";
        foreach (Row row in meter)
        {
            yield return $"{row.Meter},{Local(End(row)):s},{register += row.Wh / 1000m}";
        }
    }

    private IEnumerable<string> Nem12(IGrouping<string, Row> meter) =>
        Days()
            .Where(day => day.Key.Meter == meter.Key)
            .Select(day => $"300,{day.Key.Date:yyyyMMdd},{string.Join(',', day.Select(row => row.Wh))},A,,,20240101000000")
            .Prepend($"200,{meter.Key},E1,1,E1,N1,S,WH,{Minutes},");

    private string GreenButton(IGrouping<string, Row> meter) =>
        $"<entry><link rel=\"self\" href=\"UsagePoint/{meter.Key}/MeterReading/1/IntervalBlock/1\"/><content><IntervalBlock>"
        + string.Concat(
            meter.Select(row =>
                $"<IntervalReading><timePeriod><duration>{Minutes * 60}</duration><start>{row.Start.ToUnixTimeSeconds()}</start></timePeriod><value>{row.Wh * 1000}</value></IntervalReading>"
            )
        )
        + $"</IntervalBlock></content></entry><entry><link rel=\"self\" href=\"UsagePoint/{meter.Key}/MeterReading/1\"/><link rel=\"related\" href=\"ReadingType/1\"/><content><MeterReading/></content></entry>"
        + $"<entry><link rel=\"self\" href=\"UsagePoint/{meter.Key}\"/><content><UsagePoint/></content></entry>";

    private async Task<byte[]> WorkbookAsync()
    {
        using var bytes = new MemoryStream();
        await using (Spreadsheet book = await Spreadsheet.CreateNewAsync(bytes))
        {
            await book.StartWorksheetAsync("Notes");
            await book.AddRowAsync(new[] { new Cell("Made-up readings") });
            foreach (IGrouping<string, Row> meter in Meters)
            {
                await book.StartWorksheetAsync(meter.Key);
                await book.AddRowAsync(new[] { new Cell("Time"), new Cell("kWh") });
                foreach (Row row in meter)
                {
                    await book.AddRowAsync(new[] { new Cell(Local(row.Start)), new Cell(row.Wh / 1000.0) });
                }
            }

            await book.FinishAsync();
        }

        return bytes.ToArray();
    }

    private async Task<byte[]> ParquetAsync()
    {
        using var bytes = new MemoryStream();
        await ParquetSerializer.SerializeAsync(
            Rows.Select(row => new Columns
                {
                    Meter = row.Meter,
                    Time = row.Start.ToDateTimeUtc(),
                    Kwh = row.Wh / 1000.0,
                })
                .Prepend(new Columns { Meter = "M1", Time = Rows[0].Start.ToDateTimeUtc().AddMinutes(-Minutes) }),
            bytes,
            new Parquet.ParquetOptions { RowGroupSize = 100 }
        );
        return bytes.ToArray();
    }

    private IEnumerable<IGrouping<(string Meter, DateTime Date), Row>> Days() =>
        Rows.GroupBy(row => (row.Meter, Local(row.Start).Date));

    private DateTime Local(Instant time) => time.InZone(Zone).ToDateTimeUnspecified();

    private Instant End(Row row) => row.Start + Duration.FromMinutes(Minutes);

    private static string Kwh(Row row) => (row.Wh / 1000m).ToString("0.000", CultureInfo.InvariantCulture);

    public sealed record Row(string Meter, Instant Start, int Wh);

    private sealed class Columns
    {
        public string? Meter { get; set; }

        public DateTime Time { get; set; }

        public double? Kwh { get; set; }
    }
}
