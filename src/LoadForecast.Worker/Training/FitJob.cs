using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Training;
using LoadForecast.Models.Neural;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Worker.Partitions;

namespace LoadForecast.Worker.Training;

/// <summary>
/// Fits one shard's groups, and stores them in a file under the job's id. It reads only the meters that they are fitted on.
/// The members of an ensemble are parts of their own, in as many passes as it asks for.
/// </summary>
internal sealed class FitJob(SharedReads shared, ModelCatalogue catalogue, Trainees trainees) : IPartitionedJob
{
    // Members that take less than this together are not worth sending out.
    private const double SlightSeconds = 3;

    public int Passes => 3;

    public async Task<Turn> LeadAsync(PassRun run)
    {
        Shard shard = await ShardAsync(run);
        if (shard.Fits is [])
        {
            return await EndAsync(
                run,
                (group, work) => shard.Entry.Family.FitWithHoldout(shard.Requests[group] with { Work = work }),
                shard
            );
        }

        Member[] done = run.Pass == 0 ? [] : (await run.GetAsync<Schedule>(run.Pass)).All();
        (Member Member, MemberFit Fit)[] awaited =
        [
            .. shard
                .Fits.SelectMany(
                    (fit, group) =>
                        fit.Awaited(new Fitted(run, group, done)).Select(member => (new Member(group, member.Name), member))
                )
                .OrderByDescending(each => each.member.Seconds),
        ];
        if (awaited is [])
        {
            return await EndAsync(run, (group, _) => shard.Fits[group].Finish(new Fitted(run, group, done)), shard);
        }

        run.Put(new Schedule(done, [.. awaited.Select(each => each.Member)]), run.Pass + 1);
        return new Turn.Split(
            run.Pass + 1,
            [
                .. awaited.Select(
                    (each, at) => new Part(at, each.Fit.Entry is { } entry && TrainingDevice.IsWorthGpu(entry, each.Fit.Seconds))
                ),
            ],
            IsSlight: awaited.Sum(each => each.Fit.Seconds) < SlightSeconds
        );
    }

    public async Task PartAsync(PassRun run, int part)
    {
        Shard shard = await ShardAsync(run);
        Schedule schedule = await run.GetAsync<Schedule>(run.Pass);
        (int group, string name) = schedule.Now[part];
        run.PutBytes(
            schedule.Now[part].ToString(),
            await run.Attempt.ComputeAsync(work =>
                shard.Fits[group].Fit(name, new Fitted(run, group, schedule.Done), shard.Trainer.Named(work, shard.Groups[group]))
            )
        );
    }

    private async Task<Turn> EndAsync(PassRun run, Func<int, Work, HoldoutFit> fit, Shard shard)
    {
        byte[] fitted = await run.Attempt.ComputeAsync(work =>
            FittedGroup.Save(
                work.Map(
                    [.. shard.Groups.Index()],
                    group => shard.Requests[group.Index].Meters.Count,
                    (group, part) =>
                        shard.Trainer.Finish(
                            group.Item,
                            shard.Requests[group.Index],
                            fit(group.Index, shard.Trainer.Named(part, group.Item))
                        )
                )
            )
        );
        shared.Forget<Shard>(run.Job, run.Job.Id);
        return new Turn.Done(results => Task.FromResult(results.AddFile(fitted, run.Job.Id)));
    }

    private Task<Shard> ShardAsync(PassRun run) =>
        shared
            .GetAsync(run.Job, run.Job.Id, async db =>
            {
                TrainingPlan plan = await Trainees.PlanAsync(db, run.Job, CancellationToken.None);
                Entry entry = plan.Entry(catalogue);
                IReadOnlyList<int> groups = plan.Shards()[run.Job.Shard];
                ITrainee trainee = await trainees.OfAsync(db, run.Job, CancellationToken.None);
                TrainingData all = await trainees.DataAsync(run.Job, trainee);
                Dataset own = await trainees.SomeAsync(
                    db,
                    run.Job,
                    all,
                    groups.SelectMany(plan.SampleOf),
                    CancellationToken.None
                );
                var trainer = new Trainer(entry, plan, own, all.Partitions(db, CancellationToken.None));
                FitRequest[] requests = trainer.Requests(groups);
                return new Shard(
                    entry,
                    trainer,
                    groups,
                    requests,
                    entry.Family is IEnsembleFamily family ? [.. requests.Select(family.Begin)] : []
                );
            })
            .WaitAsync(run.Cancellation);

    /// <param name="Fits">One for each group if the family is an ensemble, and else none.</param>
    private sealed record Shard(
        Entry Entry,
        Trainer Trainer,
        IReadOnlyList<int> Groups,
        FitRequest[] Requests,
        IEnsembleFit[] Fits
    );

    /// <param name="Group">Its place in the shard.</param>
    private sealed record Member(int Group, string Name);

    private sealed record Schedule(Member[] Done, Member[] Now)
    {
        public Member[] All() => [.. Done, .. Now];
    }

    private sealed class Fitted(PassRun run, int group, Member[] done) : IFittedMembers
    {
        public bool Has(string member) => done.Contains(new Member(group, member));

        public byte[] Of(string member) => run.GetBytesAsync(new Member(group, member).ToString()).GetAwaiter().GetResult();
    }
}
