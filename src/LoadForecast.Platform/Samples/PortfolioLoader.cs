using LoadForecast.Platform.Market;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using NodaTime;

namespace LoadForecast.Platform.Samples;

public sealed class PortfolioLoader(PortfolioStore portfolios, UploadInbox uploads, MarketStore market, TimeProvider clock)
{
    public Task<Guid> LoadSampleAsync(Caller caller, CancellationToken cancellation) =>
        LoadAsync(
            caller,
            SamplePortfolios.Homes(Instant.FromDateTimeOffset(clock.GetUtcNow())) with
            {
                Name = "Sample homes",
            },
            cancellation
        );

    /// <summary>Creates the portfolio and queues its files. What an earlier call has done is skipped, so an interrupted one can be repeated.</summary>
    public async Task<Guid> LoadAsync(Caller caller, PackedPortfolio packed, CancellationToken cancellation)
    {
        // Made-up readings must never join real ones, however the portfolios are named.
        bool IsSame(Portfolio portfolio) =>
            portfolio.IsSynthetic == packed.IsSynthetic && portfolio.Name.Equals(packed.Name, StringComparison.OrdinalIgnoreCase);

        IReadOnlyList<PortfolioView> existing = await portfolios.ListAsync(caller, cancellation);
        Guid id = existing.FirstOrDefault(view => IsSame(view.Portfolio))?.Portfolio.Id
            ?? await portfolios.CreateAsync(
                caller,
                packed.Name,
                packed.TimeZone,
                holidayRegion: null,
                packed.IsSynthetic,
                cancellation,
                PackedPortfolio.GateClosure
            );
        IReadOnlyList<UploadView> earlier = await uploads.ListAsync(caller, id, cancellation);

        // Made-up files belong together, so none joins a whole set that was made on another day.
        if (packed.IsSynthetic && earlier.Any(view => view.Upload.Kind == packed.Files[^1].Kind))
        {
            return id;
        }

        if (packed.IsSynthetic)
        {
            await market.SetTermsAsync(caller, id, new MarketTerms { Currency = "EUR" }, cancellation);
        }

        foreach (PackedFile file in packed.Files.ExceptBy(earlier.Select(view => view.Upload.Kind), file => file.Kind))
        {
            await using Stream content = await Task.Run(file.Open, cancellation);
            await uploads.ReceiveAsync(caller, id, file.Kind, file.Name, content, cancellation, rival: file.Rival);
        }

        return id;
    }
}
