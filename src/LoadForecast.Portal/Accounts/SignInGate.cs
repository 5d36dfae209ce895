using Microsoft.AspNetCore.Components.Server.Circuits;

namespace LoadForecast.Portal.Accounts;

/// <summary>
/// Lets a tab's message through only while its sign-in counts, so no click comes after a sign-out or a loss of rights.
/// A receipt starts nothing, so the database is not asked for it.
/// </summary>
internal sealed class SignInGate(RevalidatingSignIn signIn) : CircuitHandler
{
    private Task _previous = Task.CompletedTask;

    public override Func<CircuitInboundActivityContext, Task> CreateInboundActivityHandler(
        Func<CircuitInboundActivityContext, Task> next
    ) =>
        message =>
        {
            // Each waits until the one before has started, which keeps their order, but not until it has ended.
            async Task<Task> StartAsync(Task previous)
            {
                await previous.ConfigureAwait(
                    ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing
                );
                return Receipts.IsBeingHandled || await signIn.IsCurrentAsync() ? next(message) : Task.CompletedTask;
            }

            Task<Task> started = StartAsync(_previous);
            _previous = started;
            return started.Unwrap();
        };
}
