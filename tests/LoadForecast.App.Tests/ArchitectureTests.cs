using System.Xml.Linq;

namespace LoadForecast.App.Tests;

public class ArchitectureTests
{
    [Fact]
    public void Projects_depend_on_each_other_only_as_designed() =>
        Assert.Equal(
            [
                "App -> Migrations.PostgreSql, Migrations.SqlServer, Migrations.Sqlite, Portal, Worker",
                "Core -> ",
                "DemandResponse -> Core",
                "Evaluation -> Forecasting",
                "Forecasting -> Core",
                "Formats -> Core",
                "Grid -> Core",
                "Migrations.PostgreSql -> Platform",
                "Migrations.SqlServer -> Platform",
                "Migrations.Sqlite -> Platform",
                "Models -> Forecasting",
                "Platform -> DemandResponse, Evaluation, Formats",
                "Portal -> Platform",
                "Worker -> Grid, Models, Platform",
            ],
            Directory
                .GetDirectories(Path.Combine(Processes.Repository, "src"))
                .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
                .Select(project =>
                    $"{Short(project)} -> {string.Join(", ", References(project, "ProjectReference").Select(Short).Order(StringComparer.Ordinal))}"
                )
                .Order(StringComparer.Ordinal)
        );

    [Fact]
    public void The_core_takes_no_package_with_native_code() =>
        Assert.Equal(
            ["NodaTime", "PublicHoliday", "System.Numerics.Tensors"],
            References(Path.Combine(Processes.Repository, "src/LoadForecast.Core/LoadForecast.Core.csproj"), "PackageReference")
        );

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument.Load(project).Descendants(kind).Select(item => item.Attribute("Include")!.Value);

    private static string Short(string project) => Path.GetFileNameWithoutExtension(project)["LoadForecast.".Length..];
}
