using LoadForecast.Core;
using LoadForecast.Core.Market;
using LoadForecast.Core.Readings;
using LoadForecast.Platform.Market;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using NodaTime;

namespace LoadForecast.Platform.Nominations;

/// <summary>One day's nominations of several portfolios, each with its own losses.</summary>
/// <param name="Sum">Null if any of them has not been forecast.</param>
public sealed record NominationTotal(LocalDate Day, IReadOnlyList<NominationView> Parts, Schedule? Sum)
{
    /// <summary>That of the part which is least settled.</summary>
    public NominationState State =>
        Parts.Any(part => part.State == NominationState.Held) ? NominationState.Held : Parts.Min(part => part.State);

    public Schedule Required =>
        Sum
        ?? throw new InputException(
            $"{Parts.First(part => part.Nominated is null).Portfolio.Name} has no nomination for {Day:d MMM uuuu}. Forecast that day, or leave the portfolio out."
        );
}

/// <summary>Nominations as a market takes them.</summary>
public sealed class NominationFiles(NominationStore nominations)
{
    public const string CsvFile = "nomination.csv";
    public const string WorkbookFile = "nomination.xlsx";
    public const string PositionFile = "position.csv";

    public static Schedule ScheduleOf(NominationView view, Series kwh, FileTerms asked) =>
        Schedule.Of(kwh, view.Nominated!.Forecast.Grid, view.Zone, view.Market.With(asked));

    public async Task<Download> OpenAsync(
        Caller caller,
        Guid deploymentId,
        LocalDate day,
        string file,
        FileTerms asked,
        CancellationToken cancellation
    )
    {
        DeskView? desk = file == PositionFile ? await nominations.DeskAsync(caller, deploymentId, day, cancellation) : null;
        NominationView view = desk?.Nomination ?? await nominations.GetAsync(caller, deploymentId, day, cancellation);
        Series kwh = (desk?.Position ?? view.Required.Total) is { IsEmpty: false } found
            ? found
            : throw new NotFoundException(
                "position",
                "There is no position until the day is locked and a later forecast has come."
            );
        Schedule schedule = ScheduleOf(view, kwh, asked);
        string name = $"{Download.Slug(view.Portfolio.Name)}-{day:uuuu-MM-dd}";
        return desk is null
            ? Of(name, file, schedule, view.State)
            : Download.Of($"{name}{(desk.LaterDoubts is [] ? "" : "-doubtful")}-{file}", schedule.ToTable("Position"));
    }

    /// <param name="portfolioIds">None for all that nominate.</param>
    public async Task<NominationTotal> TotalAsync(
        Caller caller,
        LocalDate day,
        IReadOnlyCollection<Guid> portfolioIds,
        FileTerms asked,
        CancellationToken cancellation
    )
    {
        IReadOnlyList<NominationView> leading = await nominations.LeadingAsync(caller, day, cancellation);
        if (leading is [] || portfolioIds.Except(leading.Select(each => each.Portfolio.Id)).Any())
        {
            throw new NotFoundException(
                "portfolio",
                "A portfolio nominates once it has a champion whose horizon is in days. Name only such portfolios."
            );
        }

        List<NominationView> parts =
        [
            .. leading.Where(each => portfolioIds.Count == 0 || portfolioIds.Contains(each.Portfolio.Id)),
        ];

        (Instant, Instant) SpanIn(NominationView view) =>
            (view.Zone.AtStartOfDay(day).ToInstant(), view.Zone.AtStartOfDay(day.PlusDays(1)).ToInstant());
        if (parts.Find(part => SpanIn(part) != SpanIn(parts[0])) is { } abroad)
        {
            throw new InputException(
                $"The day starts at different times for {parts[0].Portfolio.Name} and {abroad.Portfolio.Name}, so they have no total. Choose portfolios of one time zone."
            );
        }

        if (parts.Exists(part => part.Nominated is null))
        {
            return new NominationTotal(day, parts, Sum: null);
        }

        asked = asked with
        {
            Unit = asked.Unit ?? parts[0].Market.Unit,
            Minutes = asked.Minutes ?? parts.Min(part => part.Market.Minutes ?? part.Nominated!.Forecast.Grid.Minutes),
        };
        Schedule[] schedules = [.. parts.Select(part => ScheduleOf(part, part.Nominated!.Total, asked))];
        return new NominationTotal(
            day,
            parts,
            schedules[0] with
            {
                Kwh = Series.Sum(schedules.Select(each => each.Kwh.EnergyOn(each.Grid, schedules[0].Grid))),
            }
        );
    }

    public async Task<Download> OpenTotalAsync(
        Caller caller,
        LocalDate day,
        IReadOnlyCollection<Guid> portfolioIds,
        string file,
        FileTerms asked,
        CancellationToken cancellation
    )
    {
        NominationTotal total = await TotalAsync(caller, day, portfolioIds, asked, cancellation);
        return Of($"total-{day:uuuu-MM-dd}", file, total.Required, total.State);
    }

    // The state is in the name too, so that a draft on someone's disk is not taken for what was locked.
    private static Download Of(string name, string file, Schedule schedule, NominationState state)
    {
        string word = $"{state}".ToLowerInvariant();
        return file is CsvFile or WorkbookFile
            ? Download.Of($"{name}-{word}-{file}", schedule.ToTable("Nomination", word))
            : throw new NotFoundException("file");
    }
}
