using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

/// <summary>
/// A page that loads its data, and loads it again every second while a job that it shows is open.
/// It asks the database rather than the bus, so it follows workers in any process.
/// </summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    private const int SecondsBetweenAsking = 5;

    private readonly CancellationTokenSource _closed = new();
    private readonly SemaphoreSlim _loading = new(1);

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Inject]
    public required TimeProvider Clock { get; set; }

    /// <summary>Why the page cannot be shown, if it cannot.</summary>
    protected string? Unavailable { get; private set; }

    protected abstract bool IsLive { get; }

    public void Dispose()
    {
        _closed.Cancel();
        GC.SuppressFinalize(this);
    }

    protected abstract Task LoadAsync(CancellationToken cancellation);

    /// <summary>Asked every few seconds while the page is not live, for figures that others' work can make wrong.</summary>
    protected virtual Task<bool> HasNewsAsync(CancellationToken cancellation) => Task.FromResult(false);

    protected override void OnInitialized() => _ = FollowAsync();

    protected override Task OnParametersSetAsync() => ReloadAsync();

    protected async Task ReloadAsync()
    {
        // One at a time, or a slow earlier load could overwrite a later one.
        await _loading.WaitAsync();
        try
        {
            await LoadAsync(_closed.Token);
            Unavailable = null;
        }
        catch (Exception refusal) when (refusal is NotFoundException or ForbiddenException)
        {
            Unavailable = refusal.Message;
        }
        catch (Exception fault) when (fault.IsOutage())
        {
            Unavailable = fault.OutageMessage();
        }
        catch (Exception) when (_closed.IsCancellationRequested)
        {
            // The user has left the page. SqlClient reports the cancelled query as a fault of its own.
        }
        finally
        {
            _loading.Release();
        }
    }

    private async Task<bool> AskForNewsAsync()
    {
        try
        {
            return await HasNewsAsync(_closed.Token);
        }
        catch (Exception fault) when (fault.IsOutage() || _closed.IsCancellationRequested)
        {
            return false;
        }
    }

    private async Task FollowAsync()
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), Clock);
        await using CancellationTokenRegistration leaving = _closed.Token.Register(timer.Dispose);
        try
        {
            for (long second = 1; await timer.WaitForNextTickAsync(); second++)
            {
                if (IsLive || (second % SecondsBetweenAsking == 0 && await AskForNewsAsync()))
                {
                    await ReloadAsync();
                    StateHasChanged();
                }
            }
        }
        catch (Exception fault)
        {
            await DispatchExceptionAsync(fault);
        }
    }
}
