using System.Text.Json;

namespace LoadForecast.Testing;

/// <summary>Synthetic cases with the answers of scikit-learn, statsmodels and R. <c>make_references.py</c> writes them.</summary>
public static class Reference
{
    private static readonly JsonElement All = JsonDocument
        .Parse(typeof(Reference).Assembly.GetManifestResourceStream("references.json")!)
        .RootElement;

    public static T Get<T>(string test, string name) => All.GetProperty(test).GetProperty(name).Deserialize<T>()!;

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Xunit.Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
