using System.Threading.Channels;

namespace LoadForecast.Platform.Jobs;

/// <summary>Wakes this process's dispatcher, so that a job need not wait for its next poll.</summary>
public sealed class JobSignal
{
    private readonly Channel<bool> _raised = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    public void Raise() => _raised.Writer.TryWrite(true);

    internal ValueTask<bool> WaitAsync(CancellationToken cancellation) => _raised.Reader.ReadAsync(cancellation);
}
