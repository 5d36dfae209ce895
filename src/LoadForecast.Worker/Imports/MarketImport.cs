using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Csv;
using LoadForecast.Formats.Market;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Worker.Imports;

/// <summary>Prices, and other people's forecasts.</summary>
internal static class MarketImport
{
    private const string Unnamed = "Earlier forecast";
    private const int Rows = 6;

    public static async Task<ImportResult> RunAsync(Import import, UploadKind kind)
    {
        if (import.Remainder is not null)
        {
            throw new InputException(
                "A meter was erased from this file, so it can no longer be read. Send it again without that meter."
            );
        }

        (MarketBlock block, string what, Sample sample) =
            kind == UploadKind.Prices ? await PricesAsync(import) : await ForecastAsync(import);
        return new ImportResult($"{(import.IsPreview ? "It will add" : "Added")} {what}.", sample, ChangesAnything: false)
        {
            Market = block,
        };
    }

    private static async Task<(MarketBlock, string, Sample)> PricesAsync(Import import)
    {
        Prices prices = await import.Run.ComputeAsync(_ => PriceFile.Read(import.File, import.Report));
        (string Name, Series Values)[] lines =
        [
            ("Day-ahead", prices.DayAhead),
            ("Short", prices.ShortPrice),
            ("Long", prices.LongPrice),
        ];
        string[] lacking = [.. lines.Where(line => line.Values.IsEmpty).Select(line => line.Name.ToLowerInvariant())];
        if (lacking is not [])
        {
            import.Warnings.Add(
                $"It has no {string.Join(" and no ", lacking)} price. An interval has a cost once it has all three, from this file or another."
            );
        }

        var block = MarketBlock.Of(import.Upload, prices);
        return (
            block,
            $"prices {PeriodOf(block, import.Zone)}",
            SampleOf(prices.Grid, import.Zone, "for a MWh", [.. lines.Where(line => !line.Values.IsEmpty)])
        );
    }

    private static async Task<(MarketBlock, string, Sample)> ForecastAsync(Import import)
    {
        IReadOnlyList<ExternalIssue> sent = await import.Run.ComputeAsync(_ =>
            ExternalForecastFile.Read(import.File, import.Report)
        );
        List<string> known = await import.Db.RivalNamesAsync(import.Upload.PortfolioId, import.Run.Cancellation);
        string name = import.Upload.Rival ?? known.FirstOrDefault(Unnamed);
        var rival = new ExternalForecast(
            known.Find(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? name,
            [.. sent.SelectMany(issue => issue.ReceivedAt(Instant.FromDateTimeUtc(import.SentAt)))]
        );
        if (rival.HasUndatedIssues)
        {
            import.Warnings.Add(
                "Some of it is for times before its upload, and has no issued_at. Runs take that on trust, but monitoring does not count it. Add the column to have it counted there."
            );
        }

        var block = MarketBlock.Of(import.Upload, rival);
        ExternalIssue shown = sent[^1];
        return (
            block,
            $"a forecast by {rival.Name} {PeriodOf(block, import.Zone)}, in {Wording.Count(sent.Count, "issue")}",
            SampleOf(shown.Grid, import.Zone, $"kWh per {shown.Grid.Minutes} minutes", [("Total", shown.Kwh)])
        );
    }

    private static string PeriodOf(MarketBlock block, DateTimeZone zone) =>
        $"from {Instant.FromDateTimeUtc(block.From).InZone(zone).LocalDateTime:d MMM uuuu, HH:mm} to {Instant.FromDateTimeUtc(block.Until).InZone(zone).LocalDateTime:d MMM uuuu, HH:mm}";

    private static Sample SampleOf(TimeGrid grid, DateTimeZone zone, string unit, (string Name, Series Values)[] lines)
    {
        Series any = Series.Overlay(lines.Select(line => line.Values));
        int[] day = [.. Enumerable.Range(any.First, Math.Min(any.Length, grid.StepsPerDay))];
        LocalDateTime Local(int step) => grid.StartOf(step).InZone(zone).LocalDateTime;
        return new Sample(
            [new("Interval", $"{grid.Minutes} minutes"), new("Intervals", $"{any.CountMeasured():N0}")],
            ["Interval starts", "In UTC", .. lines.Select(line => $"{line.Name} ({unit})")],
            [
                .. day.Take(Rows)
                    .Select(step =>
                        (string[])
                            [
                                $"{Local(step):d MMM uuuu, HH:mm}",
                                CsvText.Cell(grid.StartOf(step)),
                                .. lines.Select(line => CsvText.Cell(line.Values[step])),
                            ]
                    ),
            ]
        )
        {
            Day = new SampleDay(
                "The first 24 hours",
                unit,
                [.. day.Select(step => Local(step).ToDateTimeUnspecified())],
                lines.ToDictionary(line => line.Name, line => line.Values.ValuesBetween(day[0], day[^1] + 1))
            ),
        };
    }
}
