using LoadForecast.Core.Numerics;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Shell;
using NodaTime;

namespace LoadForecast.Portal.Nominations;

/// <summary>A day's totals, drawn as power.</summary>
internal sealed class NominationChart(TimeGrid grid, DateTimeZone zone, MarketUnit unit, Series day)
{
    private readonly int[] _steps = [.. Enumerable.Range(day.First, day.Length)];

    public static ChartData Of(DeskView desk)
    {
        NominatedDay day = desk.Nomination.Required;
        NominationChart chart = For(desk.Nomination);
        DayForecast forecast = day.Forecast;
        ChartData data = chart.Draw([
            .. desk.SimilarDays.Select(
                (like, rank) =>
                    chart.Line(NameOf(like), Look.NeutralColour, forecast.SeriesOf(like.Kwh)) with
                    {
                        Width = 1.1 - (0.25 * rank),
                    }
            ),
            .. desk.Rivals.Select((rival, at) => chart.Line(rival.Name, Look.ColourOf(5 + at), rival.Kwh)),
            chart.Line("The model alone", Look.BrandColour, day.Kwh.SequenceEqual(forecast.Kwh) ? default : forecast.Total) with
            {
                IsDashed = true,
            },
            chart.Line("If nobody acts", Look.ColourOf(3), desk.IfNobodyActs?.Total ?? default) with
            {
                IsDashed = true,
            },
            chart.Line("Later forecast", Look.ColourOf(3), desk.Newer?.Total ?? desk.Later) with
            {
                IsDashed = true,
            },
            chart.Line("Actual", Look.ActualColour, desk.Actual),
            chart.Line("Nomination", Look.BrandColour, day.Total) with
            {
                Width = 2.6,
            },
        ]);
        return forecast.Quantiles is []
            ? data
            : data with
            {
                Band = new ChartBand(
                    "90% band",
                    Look.BrandColour,
                    chart.Power(forecast.SeriesOf(forecast.Quantiles[QuantileLevels.P05])),
                    chart.Power(forecast.SeriesOf(forecast.Quantiles[QuantileLevels.P95]))
                ),
            };
    }

    public static ChartData OfPosition(DeskView desk)
    {
        NominationChart chart = For(desk.Nomination);
        return chart.Draw([chart.Line("To buy, or below zero to sell", Look.ColourOf(3), desk.Position)]);
    }

    public static ChartData Of(Schedule total)
    {
        var chart = new NominationChart(total.Grid, total.Zone, total.Unit, total.Kwh);
        return chart.Draw([chart.Line("Total", Look.BrandColour, total.Kwh) with { Width = 2.6 }]);
    }

    private static NominationChart For(NominationView view) =>
        new(view.Required.Forecast.Grid, view.Zone, view.Market.Unit, view.Required.Total);

    private ChartData Draw(ChartLine[] lines) =>
        new(
            unit == MarketUnit.Kwh ? "kW" : "MW",
            [.. _steps.Select(step => ChartData.TimeOf(grid.StartOf(step).InZone(zone).LocalDateTime))],
            [.. lines.Where(line => line.Values.Any(value => value is not null))]
        );

    private ChartLine Line(string name, string colour, Series kwh) => new(name, colour, Width: 1.6, Power(kwh));

    private float?[] Power(Series kwh) =>
        ChartData.ValuesOf(kwh.Map((_, energy) => energy * 60 / grid.Minutes / (unit == MarketUnit.Kwh ? 1 : 1000)), _steps);

    // Adding zero turns the -0 of a slight frost into 0.
    private static string NameOf(SimilarDay like) =>
        float.IsNaN(like.Celsius) ? $"{like.Day:ddd d MMM}" : $"{like.Day:ddd d MMM}, {Math.Round(like.Celsius) + 0.0:0} °C";
}
