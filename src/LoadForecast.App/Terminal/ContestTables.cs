using LoadForecast.Core.Market;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Evaluation.Costs;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Formats.Reports;

namespace LoadForecast.App.Terminal;

/// <summary>A backtest's models beside rivals' forecasts, with what their errors would have cost.</summary>
internal sealed class ContestTables
{
    private readonly IReadOnlyList<BacktestResult> _results;
    private readonly IReadOnlyList<ExternalForecast> _rivals;
    private readonly ForecastSpec _spec;
    private readonly LocalCalendar _calendar;
    private readonly Prices _prices;
    private readonly Contest _contest;

    public ContestTables(
        IReadOnlyList<BacktestResult> results,
        IReadOnlyList<ExternalForecast> rivals,
        Prices prices,
        ForecastSpec spec,
        LocalCalendar calendar
    )
    {
        _results = results;
        _rivals = rivals;
        _prices = prices;
        _spec = spec;
        _calendar = calendar;
        static ScoredSeries[] TotalsOf(BacktestResult result) => [.. result.Scores.Scored.Select(lead => lead.Totals[0])];
        ScoredSeries[] totals = TotalsOf(results[0]);
        Series OfRival(ExternalForecast rival, ScoredSeries total, int lead) =>
            rival.Replayed(spec, calendar, new StepRange(total.Actual.First, total.Actual.End), lead).Less(total.Unmeasured);
        Contender[] all =
        [
            .. results.Select(result => new Contender(
                result.Model,
                result.Model == ModelCatalogue.Baseline ? ContenderKind.WeekMean : ContenderKind.Own,
                [.. TotalsOf(result).Select(total => total.Forecast)]
            )),
            new(ModelCatalogue.Baseline, ContenderKind.WeekMean, [.. totals.Select(total => total.Baseline)]),
            .. rivals.Select(rival => new Contender(
                rival.Name,
                ContenderKind.Rival,
                [.. totals.Select((total, lead) => OfRival(rival, total, lead))]
            )),
        ];
        _contest = Contest.Of(
            calendar,
            [.. totals.Select(total => total.Actual)],
            [.. all.DistinctBy(contender => contender.Name)],
            prices
        );
    }

    public void Print(bool hasPrices)
    {
        static string Figure(double? value) => value is { } known ? $"{Math.Round(known, 2) + 0.0:N2}" : "";
        Console.WriteLine(
            hasPrices
                ? $"The total, and the cost of its errors{(_contest.Actual.Count > 1 ? " at the first lead" : "")}"
                : "The total, beside other forecasts"
        );
        Placing? rival = _contest.Rival;
        (string Heading, Func<Placing, double?> Of)[] figures =
        [
            ("WAPE %", placing => placing.Wape),
            ("Bias %", placing => placing.Bias),
            ("Cost", placing => placing.Cost),
            ("Per MWh", placing => placing.CostPerMwh),
            ($"Saved against {ModelCatalogue.Baseline}", placing => placing.SavingAgainst(_contest.WeekMean)),
            ($"Saved against {rival?.Name}", placing => placing.SavingAgainst(rival)),
        ];
        figures = [.. figures.Where(figure => _contest.Placings.Any(placing => figure.Of(placing) is not null))];
        Placing[] ranked = [.. _contest.Placings.OrderBy(placing => placing.Cost ?? placing.Errors.Rmse)];
        TextTable.Print(
            ["Forecast", .. figures.Select(figure => figure.Heading)],
            ranked.Select(placing => (string[])[placing.Name, .. figures.Select(figure => Figure(figure.Of(placing)))]),
            numeric: true
        );
        foreach (
            string line in Findings(
                ranked.Where(placing => placing.Contender.Kind != ContenderKind.Rival).MinBy(placing => placing.Errors.Rmse)!
            )
        )
        {
            Console.WriteLine(line);
        }

        foreach (
            string caveat in _contest
                .Caveats()
                .Concat(
                    hasPrices && _contest.Priced == 0
                        ? ["No scored interval has a day-ahead, a short and a long price, so there are no costs."]
                        : []
                )
        )
        {
            Console.Error.WriteLine($"warning: {caveat}");
        }
    }

    public void Write(TextWriter writer) =>
        TableCsv.Write(
            writer,
            [
                "model",
                "level",
                "wape",
                "bias",
                "cost",
                "cost_per_mwh",
                "saving_against_week_mean",
                "saving_against_rival",
                "rmse",
                "points",
            ],
            [
                .. _results.Select(result =>
                    MetersRow(
                        result.Model,
                        result.Scores.Meters.Wape,
                        result.Scores.Meters.Bias,
                        result.Scores.Meters.Rmse,
                        result.Scores.Meters.Points
                    )
                ),
                .. _rivals.SelectMany(MetersRows),
                .. from placing in _contest.Placings
                where placing.Contender.Kind != ContenderKind.WeekMean || _results.Any(result => result.Model == placing.Name)
                select (object?[])
                    [
                        placing.Name,
                        "total",
                        placing.Wape,
                        placing.Bias,
                        placing.Cost,
                        placing.CostPerMwh,
                        placing.SavingAgainst(_contest.WeekMean),
                        placing.SavingAgainst(_contest.Rival),
                        placing.Errors.Rmse,
                        _contest.Intervals,
                    ],
            ]
        );

    private static object?[] MetersRow(string name, double? wape, double? bias, double? rmse, long points) =>
        [name, "meters", wape, bias, null, null, null, null, rmse, points];

    // On single meters, a rival stands beside the models only if it has all that they are scored on.
    private IEnumerable<object?[]> MetersRows(ExternalForecast rival)
    {
        if (rival.Issues.All(issue => issue.Meters.Count == 0))
        {
            yield break;
        }

        (string Id, float Actual, double Error)[] points =
        [
            .. from lead in _results[0].Scores.Scored.Index()
            from meter in lead.Item.Meters
            let forecast = rival.Replayed(
                _spec,
                _calendar,
                new StepRange(meter.Actual.First, meter.Actual.End),
                lead.Index,
                meter.Id
            )
            from load in meter.Actual.Measured()
            select (meter.Id, load.Value, (double)forecast[load.Step] - load.Value),
        ];
        double energy = points.Sum(point => Math.Abs((double)point.Actual));
        if (energy > 0 && points.All(point => !double.IsNaN(point.Error)))
        {
            yield return MetersRow(
                rival.Name,
                100 * points.Sum(point => Math.Abs(point.Error)) / energy,
                100 * points.Sum(point => point.Error) / energy,
                points.GroupBy(point => point.Id).Average(meter => Math.Sqrt(meter.Average(point => point.Error * point.Error))),
                points.Length
            );
        }
    }

    private IEnumerable<string> Findings(Placing best)
    {
        foreach (Placing rival in _contest.Placings.Where(placing => placing.Contender.Kind == ContenderKind.Rival))
        {
            yield return best.Against(rival);
            if (
                BlendOffer.Of(rival.Name, rival.Contender.ByLead[0], best.Contender.ByLead[0], _contest.Actual[0], _calendar) is
                { } blend
            )
            {
                yield return $"{blend}";
            }
        }

        foreach (ExternalForecast rival in _rivals.Where(rival => rival.HasUndatedIssues))
        {
            yield return rival.OfUndatedIssues;
        }

        if (
            _contest.Priced > 0
            && Lean.For(_calendar[_contest.Actual[0].End - 1].Date.PlusDays(2), _prices, _calendar) is { } lean
        )
        {
            yield return $"{lean}";
        }
    }
}
