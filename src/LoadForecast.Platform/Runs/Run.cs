using System.ComponentModel.DataAnnotations;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Storage;
using NodaTime;

namespace LoadForecast.Platform.Runs;

/// <summary>
/// A backtest of one or more entries on the same data version and split. Its <see cref="Quality.EventHours"/> are in a file under its id.
/// </summary>
public sealed class Run : TenantOwned
{
    public const int LongestName = 100;

    public required Guid PortfolioId { get; init; }

    [MaxLength(LongestName)]
    public required string Name { get; set; }

    public required int DataVersion { get; init; }

    /// <summary>The portfolio's when the run started, so that all its jobs see the same holidays.</summary>
    [MaxLength(Core.Time.HolidayRegion.LongestCode)]
    public string? HolidayRegion { get; init; }

    /// <summary>A <see cref="MeterSelection"/>, or null for all the meters.</summary>
    public byte[]? Meters { get; init; }

    public required Horizon Horizon { get; init; }

    public required double DelayHours { get; init; }

    public TimeOnly? IssueTime { get; init; }

    /// <summary>That of its data version.</summary>
    public Channel Channel { get; init; }

    public TargetWeather TargetWeather { get; init; }

    /// <summary>Whose error its verdict goes by.</summary>
    public ScoreLevel RanksOn { get; init; }

    public required DateOnly TrainFrom { get; init; }

    public required DateOnly TestFrom { get; init; }

    public required DateOnly TestTo { get; init; }

    /// <summary>Null if each entry is fitted only once.</summary>
    public int? RetrainEveryDays { get; init; }

    public required int Seed { get; init; }

    [MaxLength(256)]
    public required string CreatedBy { get; init; }

    public required DateTime CreatedAt { get; init; }

    public Stamp Stamp => Stamp.Of(new { Name });

    public Split Split =>
        new(LocalDate.FromDateOnly(TrainFrom), LocalDate.FromDateOnly(TestFrom), LocalDate.FromDateOnly(TestTo));

    public RetrainingSchedule Schedule => new(Split, RetrainEveryDays);

    public ForecastSpec Spec => new(Horizon, DelayHours, IssueTime, Channel);

    public MeterSelection ReadMeters() => Meters is null ? MeterSelection.All : MeterSelection.Load(Meters);
}
