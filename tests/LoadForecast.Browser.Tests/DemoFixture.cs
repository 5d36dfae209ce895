namespace LoadForecast.Browser.Tests;

[CollectionDefinition("One demo at a time")]
public sealed class OneDemoAtATime : ICollectionFixture<DemoFixture>;

public sealed class DemoFixture : IAsyncDisposable
{
    private readonly TempFolder _home = new();
    private RunningDemo? _demo;
    private Task? _loaded;

    /// <summary>Started on first use, so that a machine without a browser does not start it for nothing.</summary>
    public async Task<RunningDemo> DemoAsync()
    {
        Prerequisites.Chromium();
        _demo ??= await RunningDemo.StartAsync(_home.Root);
        await (_loaded ??= _demo.LoadedAsync());
        return _demo;
    }

    public async ValueTask DisposeAsync()
    {
        if (_demo is not null)
        {
            await _demo.DisposeAsync();
        }

        _home.Dispose();
    }
}
