using System.Collections.Concurrent;
using LoadForecast.Core.Metering;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Platform.Portfolios;

/// <summary>Tells whether a portfolio has yet to choose between import and net load.</summary>
public sealed class ChannelQuestions
{
    // Finding that there is no export looks at every block, pages ask each second, and a version never changes.
    private readonly ConcurrentDictionary<Guid, (Guid VersionId, bool HasExport)> _byPortfolio = [];

    /// <summary>Only somebody's choice turns a portfolio to net load, so that is an answer too.</summary>
    internal async Task<bool> IsOpenAsync(PlatformDb db, Portfolio portfolio, DataVersion? data, CancellationToken cancellation)
    {
        if (portfolio.IsChannelChosen || data is not { Channel: Channel.Import, Readings: > 0 })
        {
            return false;
        }

        if (!_byPortfolio.TryGetValue(portfolio.Id, out (Guid VersionId, bool HasExport) known) || known.VersionId != data.Id)
        {
            IQueryable<DataVersion> versions = db.VersionsIn(portfolio.Id, data.Number);
            bool hasExport = await db
                .ReadingBlocks.Where(block => block.PortfolioId == portfolio.Id && block.Channel == Channel.Export)
                .AnyAsync(
                    block => versions.Any(each => each.JobId == block.JobId && each.Attempt == block.Attempt),
                    cancellation
                );
            _byPortfolio[portfolio.Id] = known = (data.Id, hasExport);
        }

        return known.HasExport;
    }
}
