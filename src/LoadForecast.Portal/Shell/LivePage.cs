using System.Threading.Channels;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Shell;

/// <summary>A page that loads its data, and loads it again when the <see cref="JobWatcher"/> has news of something that it shows.</summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    /// <summary>For what changes with no job and no audit entry, such as the time of day.</summary>
    public static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    private readonly CancellationTokenSource _closed = new();
    private readonly SemaphoreSlim _loading = new(1);
    private readonly Channel<JobNews> _news = Channel.CreateUnbounded<JobNews>();
    private IDisposable? _subscription;
    private ITimer? _timer;
    private bool _hasMetOutage;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Inject]
    public required TimeProvider Clock { get; set; }

    [Inject]
    public required JobWatcher Watcher { get; set; }

    /// <summary>Why the page cannot be shown, if it cannot.</summary>
    protected string? Unavailable { get; private set; }

    /// <summary>Whether it shows something that is still changing.</summary>
    protected abstract bool IsLive { get; }

    public void Dispose()
    {
        _subscription?.Dispose();
        _timer?.Dispose();
        _news.Writer.TryComplete();
        _closed.Cancel();
        GC.SuppressFinalize(this);
    }

    protected abstract Task LoadAsync(CancellationToken cancellation);

    /// <summary>Asked while the page is live: whether the news is of something that it shows.</summary>
    protected virtual bool Follows(JobNews news) => true;

    /// <summary>Asked when other work starts or ends, for figures that it can make wrong.</summary>
    protected virtual Task<bool> IsOutdatedAsync(CancellationToken cancellation) => Task.FromResult(false);

    protected override void OnInitialized()
    {
        // The platform's own pages show workers and deletions, which are no tenant's jobs.
        TimeSpan pause = Caller.TenantId is null ? JobWatcher.Interval : LongestPause;
        _subscription = Caller.TenantId is null ? null : Watcher.Subscribe(Caller, Hear);
        _timer = Clock.CreateTimer(_ => Hear(JobNews.Anything), null, pause, pause);
        _ = FollowAsync();
    }

    protected override Task OnParametersSetAsync() => ReloadAsync();

    protected async Task ReloadAsync()
    {
        // One at a time, or a slow earlier load could overwrite a later one.
        await _loading.WaitAsync();
        try
        {
            _hasMetOutage = false;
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
            _hasMetOutage = true;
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

    private void Hear(JobNews news) => _news.Writer.TryWrite(news);

    private async Task FollowAsync()
    {
        try
        {
            while (await _news.Reader.WaitToReadAsync())
            {
                if (await IsDueAsync())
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

    private async Task<bool> IsDueAsync()
    {
        // News is judged by what a load under way will show. All that comes meanwhile makes one reload.
        await _loading.WaitAsync();
        _loading.Release();
        List<JobNews> heard = [];
        while (_news.Reader.TryRead(out JobNews? news))
        {
            heard.Add(news);
        }

        try
        {
            return !_closed.IsCancellationRequested
                && (
                    _hasMetOutage
                    || (IsLive && heard.Exists(Follows))
                    || (heard.Exists(news => news.HasStartOrEnd) && await IsOutdatedAsync(_closed.Token))
                );
        }
        catch (Exception fault) when (fault.IsOutage() || _closed.IsCancellationRequested)
        {
            return false;
        }
    }
}
