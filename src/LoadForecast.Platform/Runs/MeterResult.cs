using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Platform.Storage;

namespace LoadForecast.Platform.Runs;

/// <summary>An entry's scores on one meter, as a row, so that the database can search, sort and page a large portfolio.</summary>
public sealed class MeterResult : TenantOwned
{
    public required Guid EntryId { get; init; }

    [MaxLength(MeterReadings.LongestId)]
    public required string MeterId { get; init; }

    /// <summary>The id in upper case. The databases differ on whether case matters, so searches rest on this copy.</summary>
    [MaxLength(MeterReadings.LongestId)]
    public required string SearchKey { get; init; }

    public required long Points { get; init; }

    public required double Rmse { get; init; }

    public required double Mae { get; init; }

    public required double? Wape { get; init; }

    public required double? Bias { get; init; }

    public required double? Skill { get; init; }

    public required double? Cover90 { get; init; }

    /// <summary>How many of its forecasts a simpler rule made.</summary>
    public required int Fallbacks { get; init; }

    /// <summary>The scores that a row keeps.</summary>
    public static ScoreKind[] Kinds =>
        [ScoreKind.Rmse, ScoreKind.Skill, ScoreKind.Mae, ScoreKind.Wape, ScoreKind.Bias, ScoreKind.Cover90];

    public Scores Scores =>
        new()
        {
            Points = Points,
            Rmse = Rmse,
            Mae = Mae,
            Wape = Wape,
            Bias = Bias,
            Skill = Skill,
            Cover90 = Cover90,
        };
}
