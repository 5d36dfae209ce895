using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using NodaTime;

namespace LoadForecast.App.Demo;

/// <summary>Does what an account manager would do first, unless the portfolio has a programme already.</summary>
internal sealed class DemoProgramme(
    PortfolioStore portfolios,
    ProgrammeStore programmes,
    CandidateLookup queue,
    CandidateDecisions decisions,
    EventEditor events,
    PortfolioJobs jobs
)
{
    private const string Name = "Evening peak";

    public async Task EnsureAsync(Caller manager, Guid portfolioId, CancellationToken cancellation)
    {
        if (await programmes.ListAsync(manager, portfolioId, cancellation) is not [])
        {
            return;
        }

        var rules = new ProgrammeRules(SampleEvent.Window);
        Guid id = await programmes.CreateAsync(manager, portfolioId, Name, new ProgrammeTerms(rules), cancellation);
        ProgrammeView view = await programmes.GetAsync(manager, id, cancellation);
        while (view.OpenJob is not null)
        {
            await Task.Delay(DemoLoader.Pause, cancellation);
            view = await programmes.GetAsync(manager, id, cancellation);
        }

        if (view.Ranking is not { PotentialKw: >= 1 } ranking)
        {
            return;
        }

        var terms = new ProgrammeTerms(rules with { TargetKw = Math.Ceiling(ranking.PotentialKw / 3) });
        await programmes.UpdateAsync(manager, id, revision: 0, Name, terms, cancellation);

        // Nothing is made up about a user's own meters.
        if (view.Portfolio.IsSynthetic)
        {
            await AddTrialAsync(manager, view, cancellation);
        }
    }

    /// <summary>Ranks again once the champion's first forecasts are there.</summary>
    public async Task CatchUpAsync(Caller manager, Guid portfolioId, CancellationToken cancellation)
    {
        while ((await jobs.ListOpenAsync(manager, cancellation)).Any(open => open.PortfolioId == portfolioId))
        {
            await Task.Delay(DemoLoader.Pause, cancellation);
        }

        if (
            (await programmes.ListAsync(manager, portfolioId, cancellation)).FirstOrDefault(view =>
                view.Programme.Name == Name
            ) is
            { IsStale: true } stale
        )
        {
            await programmes.RankAgainAsync(manager, stale.Id, cancellation);
        }
    }

    private async Task AddTrialAsync(Caller manager, ProgrammeView view, CancellationToken cancellation)
    {
        IReadOnlyList<QueueItem> all = await queue.ListAllAsync(manager, view.Id, new QueueQuery(), cancellation);
        await decisions.ChangeAsync(
            manager,
            view.Id,
            SampleEvent.Called(all.Select(item => item.MeterId)).ToDictionary(meter => meter, _ => new Standing()),
            new CandidateChange(CandidateState.Enrolled, Owner: manager.Name),
            cancellation
        );
        DateOnly lastDay = (await portfolios.GetAsync(manager, view.Portfolio.Id, cancellation)).Data!.LastDay!.Value;
        await events.AddAsync(
            manager,
            view.Id,
            [SampleEvent.Before(LocalDate.FromDateOnly(lastDay), TimeZones.Named(view.Portfolio.TimeZone))],
            participants: null,
            cancellation
        );
        await programmes.RankAgainAsync(manager, view.Id, cancellation);
    }
}
