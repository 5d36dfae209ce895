using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LoadForecast.Core;
using LoadForecast.Core.Samples;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Formats.Market;
using LoadForecast.Formats.Phasors;
using LoadForecast.Formats.Readings;
using static LoadForecast.Formats.Tests.Hours;
using static LoadForecast.Formats.Tests.Standards;

namespace LoadForecast.Formats.Tests;

/// <summary>
/// Sound files are changed word by word and line by line. Each result must be read, or refused with a message.
/// LOADFORECAST_FUZZ_ROUNDS makes the run longer.
/// </summary>
public partial class FuzzTests
{
    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("LOADFORECAST_FUZZ_ROUNDS") ?? "150",
        CultureInfo.InvariantCulture
    );

    private static readonly string[] Words =
    [
        .. "0|-1|1|24|25|60|99|400|1970|2099|9999|2147483647|99999999999999999999|1e308|NaN|0.0000001|24:00|23:59|1970-01-01|2099-12-31|+14:00|Z".Split(
            '|'
        ),
        .. "|\"|'|,|;|\t| |\n|:|+|?|<|>|=|(|%|\0|é|\u0663|\ud83d\ude00|kWh|W|Total|meter|time|end|export|hour".Split('|'),
    ];

    private static readonly Dictionary<string, (string Text, Action<Stream, FileReport> Read)> Files = new()
    {
        ["a row per interval"] = (
            Table("Meter,a\nstart,end,type,kWh,status", hour => $"{At(hour)},{At(hour + 1)},import,{Kwh(hour)},A", 24),
            Meters
        ),
        ["a column per meter"] = (
            Table(
                "time;Annex (kWh);Barn (kWh);Sum (kWh);Index (kWh)",
                hour => $"{At(hour)};{Kwh(hour)};{Other(hour)};{Kwh(hour) + Other(hour)};{Register(hour)}",
                24
            ),
            Meters
        ),
        ["register reads"] = (Table("Foo,time,Zählerstand kWh", hour => $"x1,{At(hour)},{Register(hour)}", 24), Meters),
        ["slots"] = (Table("id,date,period,usage kWh", slot => $"a,27/10/2024,{slot + 1},{Kwh(slot) - 1}", 25), Meters),
        ["a day per row"] = (
            Table(
                $"date,{string.Join(',', Enumerable.Range(1, 24).Select(hour => $"{hour}:00 kWh"))}",
                day =>
                    $"2024-03-{29 + day},{string.Join(',', Enumerable.Range(0, 24).Select(hour => hour == 1 ? 0 : Kwh(hour)))}",
                3
            ),
            Meters
        ),
        ["prices"] = (
            Table("time;Spot (€/MWh);short;long", hour => $"{At(hour)};-{Kwh(hour)};{Other(hour)};{Kwh(hour)}", 12),
            (file, report) => PriceFile.Read(file, report)
        ),
        ["prices by period"] = (
            Table("date,period,imbalance price", slot => $"27/10/2024,{slot + 1},{Kwh(slot)}", 25),
            (file, report) => PriceFile.Read(file, report)
        ),
        ["a rival's forecast"] = (
            Table("issued_at,meter_id,time,forecast MW", hour => $"{At(0)},a,{At(hour)},{Kwh(hour)}", 12),
            (file, report) => ExternalForecastFile.Read(file, report)
        ),
        ["side by side"] = (Table("time;kWh;time;kWh", hour => $"{At(hour)};1;{At(hour + 9)};2", 12), Meters),
        ["date rows"] = (Table("time;kW\n13/05/2024", hour => $"{hour}:00;{Kwh(hour)}", 12), Meters),
        ["lines in cells"] = (Table("\"time;kWh\"", hour => $"\"{At(hour)};{Kwh(hour)}\"", 12), Meters),
        ["NEM12"] = (
            $"100,NEM12,202405130000,A,B\n200,N1,E1,1,E1,,,kWh,60,\n300,20240513,{string.Join(',', Enumerable.Range(0, 24).Select(Kwh))},V,,,20240514000000\n400,1,12,A\n400,13,24,S14\n900",
            Meters
        ),
        ["EIEP13A"] = (
            Eiep13A(Enumerable.Range(0, 8).Select(row => (new DateTime(2024, 4, 7, 1, 0, 0).AddMinutes(row / 2 * 30), 1.5))),
            Meters
        ),
        ["MSCONS"] = (Interchange($"LOC+172+DE1'DTM+672:60:806'{Line("1-1:1.29.0", "220:1.5:KWH", "67:2", "220:3")}"), Meters),
        ["Green Button"] = (
            Feed(
                "<UsagePoint/>",
                Type("<tou>1</tou><powerOfTenMultiplier>1</powerOfTenMultiplier>"),
                Block(Value(0, 1), Value(1, 2)),
                Type(),
                Block(Value(2, 1))
            ),
            Meters
        ),
        ["weather"] = (
            Table(
                "location,latitude,longitude,issued_at,time,temp (°C),humidity,clouds",
                hour => $"a,52.5,13.4,{At(0)},{At(hour)},{Kwh(hour)},80%,50",
                6
            ),
            Weather
        ),
        ["KNMI"] = (WeatherServiceTests.Knmi, Weather),
        ["NOAA"] = (WeatherServiceTests.Isd, Weather),
        ["Open-Meteo"] = (WeatherServiceTests.OpenMeteo, Weather),
        ["holidays"] = ("from,to,name\n2024-12-25,2024-12-26,Christmas\n2025-01-01,2025-01-01,New Year", (file, report) =>
            HolidayFile.Read(file, report)
        ),
        ["attributes"] = (
            "meter_id,supply_from,supply_to,annual_kwh,tariff\na,2024-01-01,2024-06-30,3500,ToU\nb,13/01/2024,,,Flat",
            (file, report) => AttributeFile.Read(file, report)
        ),
        ["events"] = (
            "start,end,label\n2024-07-10 14:00,2024-07-10 18:00,Heat\n2024-07-11 14:00,2024-07-11 18:00,",
            (file, report) => EventFile.Read(file, report)
        ),
        ["phasors"] = (SampleRecordingCsv.Of(new SampleRecording(1, Channels: 2, Samples: 30)), Phasors),
        ["a layout"] = (
            new Layout("a", (InKwh with { HeaderRow = 2, Factor = 10 }).With("b", ColumnRole.Import)).ToJson(),
            (file, report) => Layout.Read(file, report.Name)
        ),
    };

    public static TheoryData<string> Kinds => [.. Files.Keys];

    [Theory, MemberData(nameof(Kinds))]
    public void Each_input_is_read_or_refused_with_a_message(string kind)
    {
        (string sound, Action<Stream, FileReport> read) = Files[kind];
        Exception? FaultOf(string text) =>
            Record.Exception(() => read(new MemoryStream(Encoding.UTF8.GetBytes(text)), new FileReport("in", Read.Berlin)));

        Assert.Null(FaultOf(sound));
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            string text = Enumerable.Range(0, 1 + random.Next(4)).Aggregate(sound, (so, _) => Changed(so, random));
            Exception? fault = FaultOf(text);
            Assert.True(fault is null or InputException { Message.Length: > 20 }, $"Seed {seed}: {fault}\n{text}");
        }
    }

    private static void Meters(Stream file, FileReport report)
    {
        Recognition.Of(file, report.Name);
        TableTop.Of(file, report.Name, report.Options);
        MeterFiles.Read(file, report);
    }

    private static void Weather(Stream file, FileReport report) => WeatherFile.Read(file, report);

    private static void Phasors(Stream file, FileReport report)
    {
        using var files = new PhasorFiles(channels: null);
        files.Add(file, report, new Work());
        files.Join();
    }

    private static string Changed(string text, Random random)
    {
        List<string> parts =
        [
            .. (random.Next(4) == 0 ? Lines() : Tokens()).Matches(text).Select(match => match.Value).DefaultIfEmpty(""),
        ];

        // Most of what steers a reader is at the top.
        (int at, int other) = (
            random.Next(random.Next(3) == 0 ? Math.Min(parts.Count, 20) : parts.Count),
            random.Next(parts.Count)
        );
        (string part, string word) = (parts[at], Words[random.Next(Words.Length)]);
        switch (random.Next(8))
        {
            case 0:
                parts.RemoveAt(at);
                break;
            case 1:
                parts.Insert(other, part);
                break;
            case 2:
                (parts[at], parts[other]) = (parts[other], part);
                break;
            case 3:
                parts.RemoveRange(at, parts.Count - at);
                break;
            case 4:
                parts = parts.ConvertAll(each => each == part ? word : each);
                break;
            case 5:
                parts.Insert(at, word);
                break;
            default:
                parts[at] = word;
                break;
        }

        return string.Concat(parts);
    }

    [GeneratedRegex(@"[^\n]+\n?|\n")]
    private static partial Regex Lines();

    [GeneratedRegex(@"\d+|\p{L}+|.", RegexOptions.Singleline)]
    private static partial Regex Tokens();
}
