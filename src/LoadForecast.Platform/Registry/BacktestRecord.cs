using LoadForecast.Core;
using LoadForecast.Evaluation.Scoring;

namespace LoadForecast.Platform.Registry;

/// <summary>How a recipe did in its backtest. A refitted version has that of the one that it comes from.</summary>
/// <param name="UsualBias">See <see cref="Evaluation.Monitoring.Drift.UsualOf"/>.</param>
public sealed record BacktestRecord(
    string RunName,
    DateOnly From,
    DateOnly To,
    int ScoredMeters,
    Scores Meters,
    Scores Total,
    double UsualBias
)
{
    private static readonly StoredFormat Format = new("record of a backtest", "LFBR", 2);

    /// <summary>Version 1 has none, since its spans had one lead.</summary>
    public IReadOnlyList<LeadScores> ByLead
    {
        get => field ?? [new LeadScores(Meters, Total)];
        init;
    }

    public static BacktestRecord Load(byte[] bytes) => Format.ReadJson<BacktestRecord>(bytes);

    public byte[] Save() => Format.WriteJson(this);
}
