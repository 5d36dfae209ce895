using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class UploadPage(
    UploadReview review,
    DataHistory history,
    PortfolioStore portfolios,
    LayoutStore layouts,
    NavigationManager navigation
)
{
    private readonly Attempt _attempt = new();
    private UploadView? _view;
    private PreviewReport? _report;
    private Portfolio? _portfolio;
    private IReadOnlyList<SavedLayout> _layouts = [];
    private bool _isEdited;

    [Parameter]
    public Guid Id { get; set; }

    protected override bool IsLive => _view?.Job.IsOpen == true;

    private bool HasQuestions => _report?.Notes.Any(note => note.Kind == NoteKind.Question) == true;

    private string Headline =>
        _view?.State switch
        {
            UploadState.Ready => "Check the preview, then import",
            UploadState.Open when HasQuestions => "This file needs an answer from you",
            UploadState.Open or UploadState.Failed => "The file cannot be imported",
            UploadState.Imported => "The file is in the portfolio",
            _ => "The import was undone",
        };

    private string? Verdict =>
        _view?.State switch
        {
            UploadState.Open when HasQuestions =>
                "Answer what is marked below, and read the file again. Nothing has been imported.",
            UploadState.Open or UploadState.Failed => $"{_view.Upload.Problem ?? _view.Job.Error} Nothing was changed.",
            UploadState.Undone => "The portfolio's data is as it would be without this file.",
            _ => _view?.Upload.Outcome,
        };

    internal static string Address(Guid id) => $"uploads/{id}";

    protected override bool Follows(JobNews news) => news.Touches(_view?.Job);

    protected override async Task LoadAsync(CancellationToken cancellation)
    {
        (UploadView view, PreviewReport? report) = await review.GetAsync(Caller, Id, cancellation);
        _portfolio = (await portfolios.GetAsync(Caller, view.Upload.PortfolioId, cancellation)).Portfolio;

        _layouts = await layouts.ListAsync(Caller, cancellation);

        // A new reading brings a new form.
        _isEdited &= view.Job.Id == _view?.Job.Id;

        // An import reads the file as its preview did, so the chart need not be drawn again every second.
        _report = view.Job.IsOpen && _view?.Upload.Id == Id ? _report : report;
        _view = view;
    }

    private async Task ActAsync(Func<Caller, Guid, CancellationToken, Task> act)
    {
        await _attempt.RunAsync(() => act(Caller, Id, CancellationToken.None));
        await ReloadAsync();
    }

    private Task ConfirmAsync(Caller caller, Guid id, CancellationToken cancellation) =>
        review.ConfirmAsync(caller, id, cancellation, _view!.Upload.Stamp);

    private Task<Stamp> PreviewAgainAsync(Caller caller, Guid id, CancellationToken cancellation) =>
        review.CorrectAsync(
            caller,
            id,
            _view!.Upload.Kind,
            _view.Upload.ReadOptions() ?? new ReadingOptions(),
            cancellation,
            _view.Upload.Stamp
        );

    private async Task DiscardAsync()
    {
        await review.DiscardAsync(Caller, Id, CancellationToken.None);
        navigation.NavigateTo(Addresses.Of(_portfolio!.Id, PortfolioTab.Data));
    }

    private Task ShowCorrectedAsync()
    {
        _isEdited = false;
        return ReloadAsync();
    }
}
