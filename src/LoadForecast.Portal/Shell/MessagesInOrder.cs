using Microsoft.AspNetCore.Components.Server.Circuits;

namespace LoadForecast.Portal.Shell;

/// <summary>
/// Makes a circuit take the browser's messages in the order they were sent. Blazor queues events, but takes the receipt for a render
/// at once, and may then drop the handlers that the render replaced. On a busy server, keys that were still queued would be lost.
/// </summary>
public sealed class MessagesInOrder : CircuitHandler
{
    private TaskFactory? _queue;

    // Blazor calls this on the circuit's own synchronization context, which is the queue that events wait in.
    public override Task OnCircuitOpenedAsync(Circuit circuit, CancellationToken cancellationToken)
    {
        _queue = new TaskFactory(
            CancellationToken.None,
            TaskCreationOptions.HideScheduler,
            TaskContinuationOptions.None,
            TaskScheduler.FromCurrentSynchronizationContext()
        );
        return Task.CompletedTask;
    }

    public override Func<CircuitInboundActivityContext, Task> CreateInboundActivityHandler(
        Func<CircuitInboundActivityContext, Task> next
    ) => message => _queue?.StartNew(() => next(message)).Unwrap() ?? next(message);
}
