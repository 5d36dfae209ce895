using System.Globalization;
using LoadForecast.Core;
using LoadForecast.Core.Customers;
using LoadForecast.Platform.Customers;
using LoadForecast.Platform.Jobs;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Portal.Customers;

/// <summary>Shows one meter's supply periods and annual use, and lets an analyst change them.</summary>
public partial class SupplyCard(ContractStore contracts)
{
    private Attempt _attempt = new();
    private Contract? _contract;
    private Contract? _seen;
    private Job? _job;

    // Null while nothing is being changed.
    private List<TypedPeriod>? _periods;
    private string _annualKwh = "";

    [Parameter, EditorRequired]
    public Guid PortfolioId { get; set; }

    [Parameter, EditorRequired]
    public required string MeterId { get; set; }

    protected override bool IsLive => _job is { IsOpen: true };

    protected override bool Follows(JobNews news) => news.Touches(_job);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        // The job is read first, so that one which shows as finished always comes with its change.
        Job? job = _job is null ? null : await contracts.JobAsync(Caller, _job.Id, cancellation);
        _contract = await contracts.GetAsync(Caller, PortfolioId, MeterId, cancellation);
        _job = job;
    }

    private static string InWords(SupplyPeriod period) =>
        (period.From?.ToDateOnly(), period.To?.ToDateOnly()) switch
        {
            ({ } from, { } to) => Texts.Days(from, to),
            ({ } from, null) => $"From {Texts.Day(from)}",
            (null, { } to) => $"Up to {Texts.Day(to)}",
            _ => "With no end",
        };

    private void Edit(Contract contract)
    {
        static string Text(LocalDate? day) => day is { } date ? LocalDatePattern.Iso.Format(date) : "";

        (_attempt, _seen, _annualKwh) = (
            new Attempt(),
            contract,
            contract.AnnualKwh?.ToString(CultureInfo.InvariantCulture) ?? ""
        );
        _periods =
        [
            .. contract
                .Periods.DefaultIfEmpty()
                .Select(period => new TypedPeriod { From = Text(period.From), To = Text(period.To) }),
        ];
    }

    private async Task SaveAsync()
    {
        if (_periods is null)
        {
            return;
        }

        var wanted = new Contract(
            [
                .. _periods
                    .Select(period => new SupplyPeriod(
                        Typed.Date(period.From, "A first day"),
                        Typed.Date(period.To, "A last day")
                    ))
                    .Where(period => period != default),
            ],
            Typed.Number<float>(_annualKwh, "The annual use") switch
            {
                0 => null,
                > 0 and < 1e12f and var kwh => kwh,
                _ => throw new InputException(
                    "The annual use must be above zero. Give a number such as 3500, or leave it empty."
                ),
            }
        );
        Guid job = await contracts.SetAsync(Caller, PortfolioId, MeterId, _seen!, wanted, CancellationToken.None);
        _job = await contracts.JobAsync(Caller, job, CancellationToken.None);
        _periods = null;
        await ReloadAsync();
    }

    private sealed class TypedPeriod
    {
        public string From { get; set; } = "";

        public string To { get; set; } = "";
    }
}
