using System.Text.Json;
using LoadForecast.Core;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Readings;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Evaluation.Backtests;
using LoadForecast.Evaluation.Scoring;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Views;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Runs;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using NodaTime;

namespace LoadForecast.Portal.Api;

internal static class RunApi
{
    public static void Map(RouteGroupBuilder api)
    {
        string[] files =
        [
            RunDownloads.WorkbookFile,
            RunDownloads.ForecastsFile,
            RunDownloads.TotalForecastsFile,
            RunDownloads.MeterForecastsFile,
            RunDownloads.WorthFile,
            .. RunDownloads.CsvFiles.Select(csv => csv.File),
        ];
        api.MapPost("/portfolios/{id:guid}/runs", StartAsync)
            .WithSummary("Start a backtest. Without entries it compares auto with week-mean");
        api.MapGet("/portfolios/{id:guid}/runs", ListAsync).WithSummary("List a portfolio's runs, newest first");
        api.MapGet("/runs/{id:guid}", GetAsync).WithSummary("Get a run with its progress, scores and verdict");
        api.MapGet("/runs/{id:guid}/files/{file}", FileAsync)
            .WithSummary("Download a part of its report")
            .WithDescription($"The files are {string.Join(", ", files)}.");
        api.MapPatch("/runs/{id:guid}", RenameAsync).TakesIfMatch().WithSummary("Rename it");
        api.MapPost("/runs/{id:guid}/baseline", (Guid id, Call call, RunLauncher runs) => call.DoAsync(runs.AddBaselineAsync, id))
            .WithSummary("Add week-mean as an entry if it is not one, so that it can be promoted");
        api.MapPost("/runs/{id:guid}/cancel", (Guid id, Call call, RunLauncher runs) => call.DoAsync(runs.CancelAsync, id))
            .WithSummary("Stop what is unfinished");
        api.MapPost("/runs/{id:guid}/retry", (Guid id, Call call, RunLauncher runs) => call.DoAsync(runs.RetryAsync, id))
            .WithSummary("Start its failed and cancelled entries again");
        api.MapDelete("/runs/{id:guid}", (Guid id, Call call, RunLauncher runs) => call.DoAsync(runs.DeleteAsync, id))
            .WithSummary("Delete it");
    }

    private static async Task<Accepted<Run>> StartAsync(
        Guid id,
        NewRun asked,
        Call call,
        RunLauncher launcher,
        RunReports reports,
        ModelRegistry registry
    )
    {
        static LocalDate? Day(DateOnly? day) => day is { } known ? LocalDate.FromDateOnly(known) : null;
        NewEntry?[] entries = asked.Entries ?? [new(ModelCatalogue.Default), new(ModelCatalogue.Baseline)];
        var request = new RunRequest(asked.Horizon, [.. entries.Select(RequestOf)])
        {
            Name = asked.Name,
            Meters = asked.Meters ?? MeterSelection.All,
            RanksOn = asked.RanksOn ?? ScoreLevel.Total,
            TrainFrom = Day(asked.TrainFrom),
            TestFrom = Day(asked.TestFrom),
            TestTo = Day(asked.TestTo),
            RetrainEveryDays = asked.RetrainEveryDays,
            Seed = asked.Seed,
        };
        var conditions = new RunConditions(
            asked.Conditions,
            ClockTime.Read(asked.IssueTime, "issueTime"),
            asked.DelayHours,
            (TargetWeather?)asked.TargetWeather
        );
        Guid run = await launcher.StartAsync(call.Caller, id, inputs => conditions.Apply(request, inputs), call.Token);
        return TypedResults.Accepted($"{ApiRoutes.Root}/runs/{run}", await GetAsync(run, call, reports, registry));
    }

    private static async Task<NoContent> RenameAsync(Guid id, RunChange asked, Call call, RunLauncher runs)
    {
        await runs.RenameAsync(call.Caller, id, asked.Name, call.Token, call.Seen);
        return TypedResults.NoContent();
    }

    // An option may be given as a number or a boolean, or as the text of one.
    private static EntryRequest RequestOf(NewEntry? entry) =>
        entry is null
            ? throw new InputException("An entry cannot be null. Give each a model.")
            : new(
                entry.Model,
                (entry.Options ?? []).ToDictionary(
                    option => option.Key,
                    option =>
                        option.Value.ValueKind == JsonValueKind.String ? option.Value.GetString()! : option.Value.GetRawText()
                )
            )
            {
                SavedGrouping = entry.SavedGrouping,
            };

    private static async Task<Page<RunLine>> ListAsync(
        Guid id,
        int? page,
        Call call,
        PortfolioStore portfolios,
        RunReports reports
    )
    {
        await portfolios.GetAsync(call.Caller, id, call.Token);
        return Page.Of(
            from view in await reports.ListAsync(call.Caller, id, int.MaxValue, call.Token)
            let run = view.Run
            select new RunLine(
                run.Id,
                run.Name,
                view.State,
                run.Horizon,
                run.TestFrom,
                run.TestTo,
                view.Ranked is [var best, ..] ? best.Label : null,
                run.CreatedBy,
                run.CreatedAt
            ),
            page
        );
    }

    private static async Task<Run> GetAsync(Guid id, Call call, RunReports reports, ModelRegistry registry)
    {
        RunView view = await reports.GetAsync(call.Caller, id, call.Token);
        List<Entry> entries = [];
        foreach (EntryView entry in view.Entries)
        {
            Guid? version = entry.Report is null ? null : (await registry.OfEntryAsync(call.Caller, entry.Id, call.Token)).Id;
            entries.Add(
                new Entry(
                    entry.Position,
                    entry.Model,
                    entry.Request.Settings,
                    entry.State,
                    entry.Progress,
                    entry.Error,
                    version,
                    entry.Report?.Meters,
                    entry.Report?.Total,
                    entry.Report?.ByLead.Select((scores, lead) => new Lead(lead + 1, scores.Meters, scores.Total)).ToArray(),
                    entry.Report?.WeatherUsed,
                    entry.Report?.WithWeatherForecast
                )
            );
        }

        RunReport? report = view.IsOpen ? null : await reports.ReportAsync(call.Caller, id, call.Token);
        var run = view.Run;
        call.Tag(run.Stamp);
        return new Run(
            run.Id,
            run.PortfolioId,
            run.Name,
            view.State,
            run.Horizon,
            run.DelayHours,
            run.TrainFrom,
            run.TestFrom,
            run.TestTo,
            run.DataVersion,
            entries,
            report?.Winner.Entry.Position,
            report?.Verdict,
            ClockTime.Write(run.IssueTime),
            run.Channel,
            (SpanWeather)run.TargetWeather,
            run.RanksOn,
            report?.Recommended?.Entry.Position,
            run.RetrainEveryDays,
            run.Schedule.Fits
        );
    }

    private static async Task<PushStreamHttpResult> FileAsync(
        Guid id,
        string file,
        int? entry,
        string? level,
        string? over,
        string? under,
        Call call,
        RunDownloads files
    ) =>
        call.Send(
            await files.OpenAsync(
                call.Caller,
                id,
                file,
                entry,
                Typed.Choice<ScoreLevel>(level, "level"),
                ImbalancePrices.Parse(over, under),
                call.Token
            )
        );

    /// <summary>What a forecast knows of the weather of its span.</summary>
    internal enum SpanWeather
    {
        Recorded = TargetWeather.Recorded,
        Issued = TargetWeather.Issued,
        Climate = TargetWeather.Climate,
    }

    /// <param name="DelayHours">If left out, what the uploads show at gate closure, or else 0.</param>
    /// <param name="IssueTime">The local time on the day before the origin, such as 10:00. If left out, the portfolio's gate closure.</param>
    /// <param name="RetrainEveryDays">Fits each entry again every so many test days. If left out, it is fitted once.</param>
    internal sealed record NewRun(
        NewEntry?[]? Entries = null,
        string? Name = null,
        MeterSelection? Meters = null,
        double? DelayHours = null,
        DateOnly? TrainFrom = null,
        DateOnly? TestFrom = null,
        DateOnly? TestTo = null,
        int Seed = 0,
        NamedConditions? Conditions = null,
        string? IssueTime = null,
        SpanWeather? TargetWeather = null,
        ScoreLevel? RanksOn = null,
        int? RetrainEveryDays = null
    )
    {
        public Horizon Horizon { get; init; } = Horizon.Day;
    }

    internal sealed record RunChange(string Name);

    internal sealed record NewEntry(string Model, Dictionary<string, JsonElement>? Options = null, string? SavedGrouping = null);

    internal sealed record RunLine(
        Guid Id,
        string Name,
        JobState State,
        Horizon Horizon,
        DateOnly TestFrom,
        DateOnly TestTo,
        string? Best,
        string CreatedBy,
        DateTime CreatedAt
    );

    /// <param name="Winner">The position of the entry with the lowest RMSE on what the run ranks on.</param>
    /// <param name="Recommended">The position of the entry that the verdict says to use. Null if that is week-mean, and it is no entry.</param>
    /// <param name="Fits">How many times each entry is fitted.</param>
    internal sealed record Run(
        Guid Id,
        Guid PortfolioId,
        string Name,
        JobState State,
        Horizon Horizon,
        double DelayHours,
        DateOnly TrainFrom,
        DateOnly TestFrom,
        DateOnly TestTo,
        int DataVersion,
        IReadOnlyList<Entry> Entries,
        int? Winner,
        Verdict? Verdict,
        string? IssueTime,
        Channel Channel,
        SpanWeather TargetWeather,
        ScoreLevel RanksOn,
        int? Recommended,
        int? RetrainEveryDays,
        int Fits
    );

    internal sealed record Entry(
        int Position,
        string Model,
        IReadOnlyDictionary<string, string> Options,
        JobState State,
        double Progress,
        string? Error,
        Guid? VersionId,
        Scores? Meters,
        Scores? Total,
        IReadOnlyList<Lead>? ByLead,
        IReadOnlyList<WeatherMeasure>? WeatherUsed,
        SimulatedWeatherForecast? WithWeatherForecast
    );

    /// <param name="Number">The hour or day of the span, counted from 1.</param>
    internal sealed record Lead(int Number, Scores Meters, Scores Total);
}
