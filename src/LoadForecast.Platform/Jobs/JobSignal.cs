using System.Threading.Channels;

namespace LoadForecast.Platform.Jobs;

/// <summary>Wakes this process's dispatcher, so that a job need not wait for its next poll.</summary>
public sealed class JobSignal
{
    private readonly Channel<bool> _raised = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    public void Raise() => _raised.Writer.TryWrite(true);

    /// <summary>Returns false once it is cancelled.</summary>
    internal async Task<bool> WaitAsync(CancellationToken cancellation)
    {
        await using CancellationTokenRegistration wake = cancellation.Register(Raise);
        await _raised.Reader.ReadAsync(CancellationToken.None);
        return !cancellation.IsCancellationRequested;
    }
}
