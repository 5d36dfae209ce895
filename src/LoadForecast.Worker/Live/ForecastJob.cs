using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Partitions;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Connections;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Partitions;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Live;

/// <summary>Makes a live forecast from the registry and the latest data alone, so any worker can take any of its <see cref="LiveStages"/>.</summary>
internal sealed class ForecastJob(SharedReads shared, ModelCatalogue catalogue, Alerts alerts, Gate gate, TimeProvider clock)
    : IPartitionedJob
{
    private const int Looking = 2;
    private const int Draft = 3;
    private const int Finishing = 4;

    public int Passes => Finishing;

    public async Task<Turn> LeadAsync(PassRun run)
    {
        ForecastOrder order = await run.Db.GetAsync<ForecastOrder>(run.Job.SubjectId, run.Cancellation);
        Deployment deployment = await run.Db.GetAsync<Deployment>(order.DeploymentId, run.Cancellation);
        if (run.Pass == 0)
        {
            return await BeginAsync(run, order, deployment);
        }

        ForecastInputs inputs = await InputsAsync(run);
        switch (run.Pass)
        {
            case SurveyPass.Number:
                await SurveyPass.EndAsync(run, inputs.Data);
                return Turn.Each(Looking, inputs.Data.Partitions);
            case Looking:
                await FrameAsync(run, inputs, order, deployment);
                return Turn.Each(Draft, inputs.Data.Partitions);
            case Draft:
                await BalanceAsync(run, inputs, order);
                return Turn.Each(Finishing, inputs.Data.Partitions);
            default:
                return await AddUpAsync(run, inputs, deployment);
        }
    }

    public async Task PartAsync(PassRun run, int part)
    {
        ForecastInputs inputs = await InputsAsync(run);
        if (run.Pass == SurveyPass.Number)
        {
            await SurveyPass.PartAsync(run, inputs.Data, part);
            return;
        }

        Dataset data = await inputs.PartitionAsync(run, part);
        Forecaster forecaster = inputs.Model.Forecaster;
        if (run.Pass == Looking)
        {
            run.Put(await run.ComputeAsync(_ => LiveStages.Look(forecaster, data, inputs.Brief.Start)), part);
            return;
        }

        var stages = new LiveStages(forecaster, data, await run.GetAsync<LiveFrame>());
        ForecastState state = await inputs.Brief.States.ReadAsync(
            run,
            forecaster,
            part,
            data.Customers.Select(meter => meter.Id)
        );
        if (run.Pass == Draft)
        {
            (LiveDraft draft, LiveDraftSums sums) = await run.ComputeAsync(work => stages.Draft(state, work));
            run.Put(draft, part);
            run.Put(new Drafted(draft.Baselines.Count, sums), part);
            return;
        }

        LiveDraft own = await run.GetAsync<LiveDraft>(part);
        Balanced balanced = await run.GetAsync<Balanced>();
        (IssuedSeries[] meters, LiveSums finished) = await run.ComputeAsync(work =>
            stages.Finish(own, balanced.Balance, state, work)
        );
        int position = 1 + balanced.Blocks.TakeWhile(earlier => earlier.Partition != part).Sum(earlier => earlier.Blocks);
        IssuedSeries[][] blocks = [.. meters.Select(ForecastBlock.Rounded).Chunk(ForecastBlock.MetersInOne)];
        await StageBlocksAsync(run, position, blocks);
        await inputs.Brief.States.StageAsync(run, part, state);
        List<Footing> footings = await DraftFootings.OfAsync(run, inputs, part, data, stages.View, meters);
        run.Put(new Finished(meters.Length, [.. blocks.Select(block => block[0].Id)], finished, footings), part);
    }

    private static int FirstOrigin(LocalCalendar calendar, Horizon horizon, Instant notBefore) =>
        new ForecastSpec(horizon).FirstStartFrom(calendar.Grid.StepFrom(notBefore), calendar);

    // The same model and data would give the same forecast again. One of release 0.1.0, which has no partitions, has left no draft to nominate.
    private static async Task<bool> IsIssuedAsync(
        PlatformDb db,
        Deployment deployment,
        DateTime origin,
        DataVersion data,
        EventHours events
    ) =>
        await db
            .IssuedForecasts.Where(forecast => forecast.DeploymentId == deployment.Id && forecast.Origin == origin)
            .OrderByDescending(forecast => forecast.Number)
            .FirstOrDefaultAsync()
            is { } last
        && (last.VersionId, last.DataVersion) == (deployment.ChampionId, data.Number)
        && ForecastFacts.Load(last.Facts) is { Partitions: not null } facts
        && facts.EventsChecksum == events.Checksum();

    private static async Task FrameAsync(PassRun run, ForecastInputs inputs, ForecastOrder order, Deployment deployment)
    {
        ForecastBrief brief = inputs.Brief;
        Forecaster forecaster = inputs.Model.Forecaster;
        LocalCalendar calendar = inputs.Data.Calendar;
        List<PartitionLook> looks = await run.GetAllAsync<PartitionLook>(inputs.Data.Partitions);
        if (order.NamesADay)
        {
            // The data or the champion may have changed since the day was asked for.
            int reported = inputs
                .Portfolio.Within(Census.Join(looks.Select(look => look.Census)))
                .ReportedBy(forecaster.Plan.Spec.OriginAt(brief.Start, calendar).Cutoff);
            await ForecastReach
                .Of(deployment, inputs.Model.Version, calendar, Instant.FromDateTimeUtc(order.CreatedAt), reported)
                .CheckAsync(run.Db, calendar[brief.Start].Date, run.Cancellation);
        }

        run.Put(
            await run.ComputeAsync(_ =>
                LiveStages.Frame(forecaster, inputs.Portfolio, brief.Start, Instant.FromDateTimeUtc(brief.Now), looks)
            )
        );
    }

    private static async Task BalanceAsync(PassRun run, ForecastInputs inputs, ForecastOrder order)
    {
        List<Drafted> drafts = await run.GetAllAsync<Drafted>(inputs.Data.Partitions);
        LiveFrame frame = await run.GetAsync<LiveFrame>();
        var stages = new LiveStages(inputs.Model.Forecaster, inputs.Portfolio, frame);
        IEnumerable<string> ids = drafts
            .SelectMany(draft => draft.Sums.Sums.Segments)
            .Select(segment => segment.Id)
            .Append(Meter.TotalId);
        ForecastState state = await inputs.Brief.States.ReadAsync(run, inputs.Model.Forecaster, partition: null, ids);
        (IReadOnlyList<TotalDraft> totals, LiveBalance balance) = await run.ComputeAsync(work =>
            stages.Balance([.. drafts.Select(draft => draft.Sums)], state, work)
        );
        run.Put(new Totals(totals, state.Save()));
        run.Put(
            new Balanced(
                balance,
                [
                    .. inputs.Data.Partitions.Zip(drafts, (partition, draft) =>
                        new PartitionBlocks(partition, (draft.Meters + ForecastBlock.MetersInOne - 1) / ForecastBlock.MetersInOne)
                    ),
                ]
            )
        );

        IssuedForecast forecast = ForecastRecord.Staged(
            run.Job.Id,
            order,
            inputs,
            inputs.Portfolio.Within(frame.Census),
            stages.View
        );
        await run.StageAsync(async db =>
        {
            await db.WithStaged<IssuedForecast>()
                .Where(earlier => earlier.DeploymentId == order.DeploymentId && earlier.IsStaged)
                .ExecuteDeleteAsync(run.Cancellation);
            db.IssuedForecasts.Add(forecast);
        });
    }

    private static Task StageBlocksAsync(PassRun run, int first, IssuedSeries[][] blocks)
    {
        ForecastBlock[] rows =
        [
            .. blocks.Select(
                (block, at) =>
                    new ForecastBlock
                    {
                        ForecastId = run.Job.Id,
                        Position = first + at,
                        Data = ForecastBlock.Encode(block),
                    }
            ),
        ];
        return run.StageAsync(async db =>
        {
            await db
                .ForecastBlocks.Where(block =>
                    block.ForecastId == run.Job.Id && block.Position >= first && block.Position < first + rows.Length
                )
                .ExecuteDeleteAsync(run.Cancellation);
            db.ForecastBlocks.AddRange(rows);
        });
    }

    private async Task<Turn> BeginAsync(PassRun run, ForecastOrder order, Deployment deployment)
    {
        PlatformDb db = run.Db;
        CancellationToken cancellation = run.Cancellation;
        DataVersion version = await db.LatestVersionAsync(order.PortfolioId, cancellation) is { Readings: > 0 } latest
            ? latest
            : throw new InputException("The portfolio has no readings. Upload some.");
        var key = await DataKey.OfAsync(db, version, cancellation);
        Task<VersionData> reading = shared.DataAsync(run.Job, key);
        var calendar = new LocalCalendar(version.Grid!.Value, await db.ZoneAsync(order.PortfolioId, cancellation));
        int start = FirstOrigin(calendar, deployment.Horizon, Instant.FromDateTimeUtc(order.NotBefore));
        DateTime origin = calendar.Grid.StartOf(start).ToDateTimeUtc();
        DateTime now = clock.GetUtcNow().UtcDateTime;
        EventHours events = await EventHours.ReadAsync(db, order.PortfolioId, cancellation, before: origin);
        if (order.Reason != ForecastReason.Asked && await IsIssuedAsync(db, deployment, origin, version, events))
        {
            // After a roll-back to the version that was standing in, its forecast is the champion's.
            return new Turn.Done(results =>
                order.Reason == ForecastReason.NewChampion
                    ? alerts.ResolveAsync(results, deployment, AlertKind.FailedScoring)
                    : Task.CompletedTask
            );
        }

        // Each forecast reads the artifact afresh, so that damage to it does not go unnoticed.
        Serving model = await run.ReadAsync(() => Serving.OfAsync(db, deployment, catalogue, cancellation));
        await shared.GetAsync(run.Job, model.Version.Id, _ => Task.FromResult(model));
        int end = Math.Min(
            model.Forecaster.Plan.Spec.OriginAt(start, calendar).Cutoff,
            calendar.EndOf(LocalDate.FromDateOnly(version.LastDay!.Value))
        );
        bool keeps = start <= FirstOrigin(calendar, deployment.Horizon, Instant.FromDateTimeUtc(now));
        await KeptStates.DeleteHiddenAsync(run, deployment);
        run.Put(
            new ForecastBrief(
                key,
                model.Version.Id,
                model.Fault,
                start,
                now,
                end - (model.Forecaster.HistoryDays * calendar.StepsPerDay) ?? int.MinValue,
                events,
                await KeptStates.OfAsync(db, model.Version.Id, origin, keeps, cancellation),
                await Drafting.PlanAsync(await Desk.OfAsync(db, deployment, now, cancellation), calendar, start)
            )
        );
        return await SurveyPass.BeginAsync(run, await reading);
    }

    private async Task<ForecastInputs> InputsAsync(PassRun run)
    {
        ForecastBrief brief = await run.GetAsync<ForecastBrief>();
        Task<VersionData> data = shared.DataAsync(run.Job, brief.Data);
        return new ForecastInputs(
            brief,
            await shared.GetAsync(run.Job, brief.VersionId, db =>
                Serving.LoadAsync(db, brief.VersionId, catalogue, CancellationToken.None)
            ),
            await data
        );
    }

    private async Task<Turn> AddUpAsync(PassRun run, ForecastInputs inputs, Deployment deployment)
    {
        List<Finished> parts = await run.GetAllAsync<Finished>(inputs.Data.Partitions);
        LiveFrame frame = await run.GetAsync<LiveFrame>();
        Totals drafts = await run.GetAsync<Totals>();
        var stages = new LiveStages(inputs.Model.Forecaster, inputs.Portfolio, frame);
        var state = ForecastState.Load(drafts.State);
        Dataset portfolio = inputs.Portfolio.Within(frame.Census);
        LiveTotals totals = stages.AddUp(drafts.Drafts, [.. parts.Select(part => part.Sums)], state);
        await StageBlocksAsync(
            run,
            first: 0,
            [
                [.. totals.Totals],
            ]
        );
        await inputs.Brief.States.StageAsync(run, partition: null, state);
        ForecastFacts facts = ForecastRecord.Facts(inputs, portfolio, stages.View, totals) with
        {
            Meters = parts.Sum(part => part.Meters),
            FirstMeters = [.. parts.SelectMany(part => part.FirstMeters)],
            Partitions = (await run.GetAsync<Balanced>()).Blocks,
        };
        ForecastBrief brief = inputs.Brief;
        List<(LocalDate Day, DayForecast Forecast)> days = await Drafting.DraftAsync(
            await Desk.OfAsync(run.Db, deployment, brief.Now, run.Cancellation),
            new DaySource(
                run.Job.Id,
                brief.VersionId,
                brief.Data.Version,
                facts.Grid.StartOf(frame.Start).ToDateTimeUtc(),
                brief.Now,
                facts.Weather != WeatherSource.None
            ),
            totals.Totals[0],
            facts,
            [.. brief.Drafts.Select((plan, day) => (plan, Footing.Sum(parts.Select(part => part.Footings[day]))))],
            brief.Fault
        );
        return new Turn.Done(async results =>
        {
            DateTime now = clock.GetUtcNow().UtcDateTime;
            await ForecastRecord.RevealAsync(results, run.Job.Id, facts.Save(), now);
            Deployment current = await results.GetAsync<Deployment>(deployment.Id, default);
            Desk desk = await Desk.OfAsync(results, current, now, default);
            await gate.TakeAsync(desk, days);
            await inputs.Brief.States.RevealAsync(results);
            DateTimeZone zone = await results.ZoneAsync(deployment.PortfolioId, default);
            LocalDateTime start = facts.Grid.StartOf(frame.Start).InZone(zone).LocalDateTime;
            string title = $"the forecast from {start:ddd d MMM uuuu, HH:mm}";
            await results.DeliverAsync(deployment.PortfolioId, DeliveryKind.Forecast, run.Job.Id, title, now);
            await (
                inputs.Brief.Fault is { } fault
                    ? alerts.RaiseAsync(results, deployment, AlertKind.FailedScoring, fault)
                    : alerts.ResolveAsync(results, deployment, AlertKind.FailedScoring)
            );

            // Readings of its span are there already, as when a past day is forecast.
            if (portfolio.End > frame.Start)
            {
                await results.OrderReviewAsync(deployment, now);
            }
        });
    }

    private sealed record Drafted(int Meters, LiveDraftSums Sums);

    private sealed record Balanced(LiveBalance Balance, PartitionBlocks[] Blocks);

    private sealed record Totals(IReadOnlyList<TotalDraft> Drafts, byte[] State);

    private sealed record Finished(int Meters, IReadOnlyList<string> FirstMeters, LiveSums Sums, IReadOnlyList<Footing> Footings);
}
