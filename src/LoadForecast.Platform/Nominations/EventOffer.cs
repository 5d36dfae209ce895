using LoadForecast.Core;
using LoadForecast.Platform.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>What a planned demand-response event is expected to take off the load.</summary>
/// <param name="Measured">How many of its customers count with what they shed in earlier events. The others count with their ranking's estimate.</param>
public sealed record EventOffer(
    Guid EventId,
    string Programme,
    DateTime Start,
    DateTime End,
    int Customers,
    int Measured,
    double Kwh
)
{
    public OverrideRequest AsOverride() =>
        new(Start, End, $"Demand response in {Programme}, with {Wording.Count(Customers, "customer")}", AddKwh: -Kwh);

    /// <summary>The events that touch a day, and that no override allows for yet.</summary>
    internal static async Task<List<EventOffer>> OnAsync(Desk desk, LocalDate day)
    {
        PlatformDb db = desk.Db;
        DateTime start = desk.StartOf(day);
        DateTime end = desk.StartOf(day.PlusDays(1));
        var events = await (
            from called in db.ResponseEvents
            where called.PortfolioId == desk.Portfolio.Id && called.Start < end && called.End > start
            where !db.Overrides.Any(each => each.EventId == called.Id && each.WithdrawnAt == null)
            join programme in db.Programmes on called.ProgrammeId equals programme.Id
            orderby called.Start
            select new { Called = called, programme.Name }
        ).ToListAsync(desk.Cancellation);
        List<EventOffer> offers = [];
        foreach (var (called, name) in events.Select(each => (each.Called, each.Name)))
        {
            var customers = await db
                .Participations.Where(part => part.EventId == called.Id)
                .Select(part => new
                {
                    Measured = db
                        .Participations.Where(earlier =>
                            earlier.PortfolioId == part.PortfolioId
                            && earlier.MeterId == part.MeterId
                            && earlier.EventId != called.Id
                        )
                        .Average(earlier => earlier.ReductionKw),
                    Estimated = db
                        .Candidates.Where(ranked => ranked.ProgrammeId == called.ProgrammeId && ranked.MeterId == part.MeterId)
                        .Max(ranked => (double?)ranked.ExpectedShedKw),
                })
                .ToListAsync(desk.Cancellation);
            double kwh = Math.Round(called.Hours * customers.Sum(each => each.Measured ?? each.Estimated ?? 0), 2);
            offers.Add(
                new EventOffer(
                    called.Id,
                    name,
                    called.Start,
                    called.End,
                    customers.Count,
                    customers.Count(each => each.Measured is not null),
                    kwh
                )
            );
        }

        return offers.FindAll(offer => offer.Kwh > 0);
    }
}
