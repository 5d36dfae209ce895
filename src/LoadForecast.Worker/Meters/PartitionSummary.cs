using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Summaries;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Generation;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Meters;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Worker.Partitions;
using NodaTime;

namespace LoadForecast.Worker.Meters;

/// <summary>
/// Summarises one partition. The readings of its settled months are read about once a month, or when something about them has
/// changed. On other days only the latest weeks are.
/// </summary>
/// <param name="days">The portfolio's first and last.</param>
internal sealed class PartitionSummary(
    PassRun run,
    VersionData data,
    Plausibility plausibility,
    int partition,
    DateInterval days,
    IReadOnlyList<ResponseEvent> events
)
{
    // Panels are found from the six weeks before a month's end, and a month has four or more.
    private const int DaysForPanels = RoofFinder.Days - 27;

    private readonly LocalCalendar _calendar = data.Calendar;
    private readonly UtcMonth _month = Settling.MonthOf(data.Book);

    private int Until => _month.FirstStep(_calendar.Grid);

    public async Task<(PartitionFigures Figures, List<MeterSummary> Lines)> MakeAsync()
    {
        (Dictionary<string, SettledMeter> judged, SettledFigures settled) = await SettledAsync();
        var judgement = new Judgement(
            plausibility,
            Math.Min(Settling.ReadFrom(data.Book, _month), Until - (DaysForPanels * _calendar.StepsPerDay)),
            judged
        );
        var load = new LoadTally(_calendar);
        var customers = new CustomerTally(_calendar, days);
        var inputs = new EventInputs(events, _calendar);
        var solar = new SolarTally(_calendar, days, month => !IsSettled(month));
        List<MeterSummary> lines = [];
        List<Suspicion> suspicions = [];
        HashSet<string> attributes = [];
        foreach (SentMeter sent in await SentAsync(new StepRange(judgement.ReadFrom, int.MaxValue)))
        {
            Meter meter = judgement.Apply(sent.Meter);
            SettledLine? before = settled.Meters.GetValueOrDefault(sent.Meter.Id);
            Series recent = sent.Meter.Load.From(Until);
            Meter window = meter.Between(judgement.ReadFrom, int.MaxValue).InHindsight();
            MeterFigures figures = (before?.Figures ?? default).Plus(
                new MeterFigures(ReadingFigures.Of(recent), default, window.HeardUntil(int.MaxValue))
            );
            if (figures.Sent.Count == 0)
            {
                continue;
            }

            load.AddSent(meter, recent, before?.Figures.Sent.Steps.End);
            inputs.AddSettled(meter, before?.Inputs ?? 0, Until);
            foreach (
                Series cleaned in meter
                    .Holds.Where(hold => hold.ReleasedAt is not null)
                    .Select(hold => hold.Readings)
                    .Append(meter.Load.From(Until))
            )
            {
                figures = figures with { Cleaned = figures.Cleaned.Plus(ReadingFigures.Of(cleaned)) };
                load.AddCleaned(meter, cleaned);
                inputs.Add(meter, cleaned);
            }

            float? solarKw = RoofOf(sent, window, solar);
            var remarks = new MeterRemarks(
                FindingsOf(sent, meter, figures, before),
                before is null
                    ? MeterSummary.OutlierShareOf(MeterSummary.ConsistencyOf(window, _calendar))
                    : before.Remarks.OutlierShare,
                before is not null && figures.Sent.Steps.End < judgement.ReadFrom + (RoofFinder.Days * _calendar.StepsPerDay)
                    ? before.Remarks.SolarKw
                    : solarKw
            );
            lines.Add(MeterSummary.Of(meter, figures, remarks, _calendar, days.End.ToDateOnly()));
            customers.Add(meter, figures);
            suspicions.AddRange(Suspicion.Of(meter, _calendar));
            attributes.UnionWith(meter.Attributes.Keys);
        }

        foreach (Meter meter in data.Book.UnreadIn(partition))
        {
            customers.Add(meter, figures: default);
        }

        inputs.Add(settled.Events);
        return (
            new PartitionFigures(
                lines.Count,
                lines.Sum(line => line.TotalKwh ?? 0),
                lines.Count(line => line.Completeness < MeterSummary.FairCompleteness),
                lines.Count(line => line.IsSilent),
                [.. attributes],
                lines
                    .Where(line => line.FindingBits != 0)
                    .SelectMany(line => line.Findings())
                    .CountBy(kind => kind)
                    .ToDictionary(),
                lines
                    .Where(line => line.Completeness < 1)
                    .OrderBy(line => line.Completeness)
                    .Take(PortfolioDigest.MostMetersNamed)
                    .ToDictionary(line => line.MeterId, line => line.Completeness),
                LoadSums.Of([settled.Load, load.Sums()]),
                customers.Sums,
                suspicions,
                [.. settled.Solar, .. solar.Months],
                inputs.Sums
            ),
            lines
        );
    }

    private async Task<(Dictionary<string, SettledMeter>, SettledFigures)> SettledAsync()
    {
        var ofJudgement = Judgement.SettlementOf(data.Book, plausibility, partition);
        var ofFigures = new Settlement<SettledFigures>(data.Book, partition, SettledKind.Figures, RestsOn);
        if (
            await ofJudgement.ReadAsync(run.Db, run.Cancellation) is { } judged
            && judged.Month == _month
            && await ofFigures.ReadAsync(run.Db, run.Cancellation) is { } stored
            && stored.Month == _month
        )
        {
            return (judged.Content, stored.Content);
        }

        (Dictionary<string, SettledMeter> meters, SettledFigures figures) = Settle(await SentAsync(StepRange.All));
        await run.StageAsync(await ofJudgement.PrepareAsync(run.Db, _month, meters.Keys, meters, run.Cancellation));
        await run.StageAsync(await ofFigures.PrepareAsync(run.Db, _month, meters.Keys, figures, run.Cancellation));
        return (meters, figures);
    }

    private (Dictionary<string, SettledMeter>, SettledFigures) Settle(IEnumerable<SentMeter> all)
    {
        HashSet<Guid> past = [.. new EventInputs(events, _calendar).Before(Until).Select(called => called.Id)];
        var load = new LoadTally(_calendar);
        var solar = new SolarTally(_calendar, days, IsSettled);
        var inputs = new EventInputs(events.Where(called => past.Contains(called.Id)), _calendar);
        Dictionary<string, SettledMeter> meters = [];
        Dictionary<string, SettledLine> lines = [];
        foreach (SentMeter sent in all.Where(sent => sent.Meter.Load.First < Until))
        {
            (Meter meter, meters[sent.Meter.Id]) = plausibility.Settle(sent.Meter, Until);
            Register readings = sent.Readings.Between(int.MinValue, Until);
            Meter whole = plausibility.Apply(sent.Meter, meters[meter.Id]).InHindsight();
            load.AddSent(meter, readings.Kwh);
            load.AddCleaned(meter, meter.Load);
            inputs.Add(meter, meter.Load);
            lines[meter.Id] = new SettledLine(
                MeterFigures.Of(readings.Kwh, meter),
                new MeterRemarks(
                    MeterSummary.BitsOf(MeterQuality.Of(readings, _calendar.Grid, holds: [])),
                    MeterSummary.OutlierShareOf(MeterSummary.ConsistencyOf(whole, _calendar)),
                    RoofOf(sent, whole, solar)
                ),
                EventInputs.SumOf(meter.Id, meter.Load)
            );
        }

        return (meters, new SettledFigures(load.Sums(), lines, solar.Months, inputs.Sums));
    }

    private object?[] RestsOn(int until) =>
        [
            plausibility.Signs.Before(until),
            new EventInputs(events, _calendar).Before(until).Select(called => called.ToString()),
            EventInputs.SumOf("sun", data.Weather.Recorded.SolarWm2.Before(until)),
            EventInputs.SumOf("cloud", data.Weather.Recorded.CloudCoverPercent.Before(until)),
        ];

    private int FindingsOf(SentMeter sent, Meter judged, MeterFigures figures, SettledLine? before)
    {
        // A day's overlap finds a run of one value that began among the settled readings.
        Register recent = sent.Readings.Between(Until - _calendar.StepsPerDay, int.MaxValue);
        return (before?.Remarks.FindingBits ?? 0)
            | MeterSummary.BitsOf(MeterQuality.Of(recent, _calendar.Grid, holds: []))
            | (figures.Completeness < 1 ? MeterSummary.BitOf(FindingKind.Gaps) : 0)
            | (judged.Holds.Any(hold => hold.IsSuspect) ? MeterSummary.BitOf(FindingKind.Cleaned) : 0);
    }

    private float? RoofOf(SentMeter sent, Meter cleaned, SolarTally solar) =>
        sent.Net(cleaned) is { } net ? solar.Add(net with { Weather = data.Locator.Of(net) ?? data.Weather.Overall })?.Kw : null;

    private bool IsSettled(DateOnly month) => UtcMonth.Of(month.Year, month.Month).Number < _month.Number;

    private async Task<IEnumerable<SentMeter>> SentAsync(StepRange steps) =>
        (await data.Book.SentAsync(run.Db, data.Book.Roster.IdsIn(partition), steps, run.Cancellation)).Select(sent =>
        {
            run.Cancellation.ThrowIfCancellationRequested();
            return sent;
        });
}
