using System.Globalization;

namespace LoadForecast.Evaluation.Scoring;

/// <summary>How one of the <see cref="Scores"/> is named, explained and written, on the command line and in the portal alike.</summary>
public sealed record ScoreKind(string Name, string Unit, string Meaning, Func<Scores, double?> Of)
{
    public const string Undefined = "undefined";

    private const string Kwh = "kWh";
    private const string Percent = "%";

    public static readonly ScoreKind Rmse = new(
        "RMSE",
        Kwh,
        "Root mean squared error. For single meters it is the mean of theirs. Large misses weigh most.",
        s => s.Rmse
    );
    public static readonly ScoreKind Mae = new(
        "MAE",
        Kwh,
        "Mean absolute error. For single meters it is the mean of theirs.",
        s => s.Mae
    );
    public static readonly ScoreKind Wape = new("WAPE", Percent, "All absolute errors as a share of all energy.", s => s.Wape);
    public static readonly ScoreKind Mape = new(
        "MAPE",
        Percent,
        "Mean percentage error, without zero readings. For homes, the smallest readings rule it.",
        s => s.Mape
    );
    public static readonly ScoreKind Bias = new(
        "Bias",
        Percent,
        "How much too high the forecasts add up; negative is too low.",
        s => s.Bias
    );
    public static readonly ScoreKind Skill = new(
        "Skill",
        Percent,
        "How far RMSE lies below that of a plain average of the last seven days.",
        s => s.Skill
    )
    {
        Ideal = 100,
        Title = "Gain",
    };
    public static readonly ScoreKind Nrmse = new("NRMSE", Percent, "RMSE as a share of the meter's range.", s => s.Nrmse);
    public static readonly ScoreKind Rrmse = new("RRMSE", Percent, "Each day's RMSE as a share of that day's mean load.", s =>
        s.Rrmse
    );
    public static readonly ScoreKind PeakSize = new("Peak size", Percent, "Error in the height of the daily peak.", s =>
        s.PeakSizeError
    )
    {
        Title = "Peak size error",
    };
    public static readonly ScoreKind PeakTime = new("Peak time", "min", "Error in the time of the daily peak.", s =>
        s.PeakTimeError
    )
    {
        Title = "Peak time error",
    };

    public static readonly ScoreKind Pinball = new("Pinball", Kwh, "Mean loss over the seven quantiles.", s => s.Pinball);
    public static readonly ScoreKind Cover90 = new("Cover 90", Percent, "Share of readings inside the 90% band.", s => s.Cover90)
    {
        Ideal = 90,
    };

    public static readonly ScoreKind[] OfIntervals =
    [
        Pinball,
        new("Winkler 50", Kwh, "Width of the 50% band, plus a penalty for readings outside it.", s => s.Winkler50),
        new("Winkler 90", Kwh, "Width of the 90% band, plus a penalty for readings outside it.", s => s.Winkler90),
        new("Cover 80", Percent, "Share of readings inside the 80% band.", s => s.Cover80) { Ideal = 80 },
        Cover90,
    ];

    public static readonly ScoreKind[] All =
    [
        Rmse,
        Skill,
        Mae,
        Wape,
        Mape,
        Nrmse,
        Rrmse,
        Bias,
        PeakSize,
        PeakTime,
        .. OfIntervals,
    ];

    /// <summary>The value that a perfect forecast would have.</summary>
    public double Ideal { get; init; }

    public string Heading => $"{Name} {Unit}";

    /// <summary>What pages call it. Files, links and the command line go by <see cref="Name"/>.</summary>
    public string Title { get; init; } = Name;

    public string TitleAndUnit => $"{Title} {Unit}";

    /// <summary>What it is, and which way is better.</summary>
    public string Explanation => $"{Meaning} {BetterDirection} is better.";

    private string BetterDirection =>
        Ideal switch
        {
            100 => "Higher",
            > 0 => $"Nearer to {Ideal}%",
            _ when this == Bias => "Nearer to zero",
            _ => "Lower",
        };

    /// <summary>What to rank by: the lower the better, with an undefined score last.</summary>
    public double Shortfall(Scores scores) => Of(scores) is { } value ? Math.Abs(value - Ideal) : double.PositiveInfinity;

    public string Format(Scores scores) => Format(Of(scores));

    public string Format(double? score)
    {
        if (score is not { } value)
        {
            return Undefined;
        }

        // Energy gets four significant digits, since a home and a grid lie seven orders of magnitude apart.
        int decimals = Unit switch
        {
            Kwh => value == 0 ? 0 : Math.Clamp(3 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 6),
            Percent => 2,
            _ => 0,
        };
        return (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture);
    }
}
