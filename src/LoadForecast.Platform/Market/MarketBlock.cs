using System.ComponentModel.DataAnnotations;
using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Platform.Market;

/// <summary>The prices, or the rival's forecasts, that one upload brought. No model reads them, so they make no data version.</summary>
public sealed class MarketBlock : TenantOwned
{
    private static readonly StoredFormat PriceFormat = new("table of prices", "LFPR", 1);
    private static readonly StoredFormat ForecastFormat = new("external forecast", "LFXF", 1);

    public required Guid PortfolioId { get; init; }

    public required Guid UploadId { get; init; }

    /// <summary>Later imports have higher numbers, and revise earlier ones.</summary>
    public int Number { get; set; }

    /// <summary>Null for prices.</summary>
    [MaxLength(ExternalForecast.LongestName)]
    public string? Rival { get; init; }

    public required DateTime From { get; init; }

    public required DateTime Until { get; init; }

    public required byte[] Data { get; init; }

    public static MarketBlock Of(Upload upload, Prices prices)
    {
        Series[] rows = [prices.DayAhead, prices.ShortPrice, prices.LongPrice];
        return Of(
            upload,
            rival: null,
            [(prices.Grid, Series.Overlay(rows))],
            PriceFormat.Write(writer => Write(writer, prices.Grid, rows))
        );
    }

    public static MarketBlock Of(Upload upload, ExternalForecast rival) =>
        Of(
            upload,
            rival.Name,
            [.. rival.Issues.Select(issue => (issue.Grid, issue.Kwh))],
            ForecastFormat.Write(writer => writer.WriteEach(rival.Issues, issue =>
                {
                    writer.Write(issue.IssuedAt?.ToUnixTimeTicks() ?? long.MinValue);
                    Write(writer, issue.Grid, issue.Kwh);
                }))
        );

    public Prices ReadPrices() =>
        PriceFormat.Read(Data, reader => new Prices(
            ReadGrid(reader),
            reader.ReadSeries(),
            reader.ReadSeries(),
            reader.ReadSeries()
        ));

    public ExternalIssue[] ReadIssues() =>
        ForecastFormat.Read(Data, reader =>
            reader.ReadEach(() =>
                new ExternalIssue(
                    reader.ReadInt64() is not long.MinValue and var ticks ? Instant.FromUnixTimeTicks(ticks) : null,
                    ReadGrid(reader),
                    reader.ReadSeries()
                )
            )
        );

    private static MarketBlock Of(Upload upload, string? rival, (TimeGrid Grid, Series Values)[] spans, byte[] data) =>
        new()
        {
            PortfolioId = upload.PortfolioId,
            UploadId = upload.Id,
            Rival = rival,
            From = spans.Min(span => span.Grid.StartOf(span.Values.First)).ToDateTimeUtc(),
            Until = spans.Max(span => span.Grid.StartOf(span.Values.End)).ToDateTimeUtc(),
            Data = data,
        };

    private static void Write(BinaryWriter writer, TimeGrid grid, params Series[] rows)
    {
        writer.Write(grid.Minutes);
        writer.Write(grid.OffsetMinutes);
        Array.ForEach(rows, writer.WriteSeries);
    }

    private static TimeGrid ReadGrid(BinaryReader reader) => new(reader.ReadInt32(), reader.ReadInt32());
}
