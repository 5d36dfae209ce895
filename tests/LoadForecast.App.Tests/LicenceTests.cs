using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace LoadForecast.App.Tests;

public class LicenceTests
{
    private static readonly string[] Permissive = ["MIT", "BSD-3-Clause", "Apache-2.0", "Apache-2.0 OR MPL-2.0", "PostgreSQL"];

    // Their manifests point to a text instead of naming a licence. It is MIT, but for SNI's, which allows passing it on.
    private static readonly string[] ReadOneByOne =
    [
        "K4os.Compression.LZ4",
        "Microsoft.Data.SqlClient.SNI.runtime",
        "Otp.NET",
        "SkiaSharp",
        "SkiaSharp.NativeAssets.macOS",
        "SkiaSharp.NativeAssets.Win32",
    ];

    [Fact]
    public void Every_package_that_the_program_carries_may_be_passed_on()
    {
        JsonNode restored = Json(Path.Combine(Processes.Repository, "src/LoadForecast.App/obj/project.assets.json"));
        string cache = restored["packageFolders"]!.AsObject().First().Key;
        JsonNode built = Json(Path.ChangeExtension(Processes.LoadForecast, "deps.json"));

        Dictionary<string, string> licences = built["targets"]![(string)built["runtimeTarget"]!["name"]!]!
            .AsObject()
            .Where(library =>
                (library.Value!["runtime"] ?? library.Value["native"] ?? library.Value["runtimeTargets"]) is not null
            )
            .Where(library => (string?)built["libraries"]![library.Key]!["type"] == "package")
            .ToDictionary(
                package => package.Key.Split('/')[0],
                package => LicenceIn(Path.Combine(cache, package.Key.ToLowerInvariant()))
            );

        Assert.Equal("Apache-2.0", licences["MassTransit"]);
        Assert.Empty(licences.Where(each => !Permissive.Contains(each.Value)).Select(each => each.Key).Except(ReadOneByOne));
    }

    private static JsonNode Json(string file) => JsonNode.Parse(File.ReadAllText(file))!;

    private static string LicenceIn(string package) =>
        string.Concat(
            XDocument
                .Load(Directory.GetFiles(package, "*.nuspec").Single())
                .Descendants()
                .Where(element => element.Name.LocalName == "license")
                .Select(element => element.Value)
        );
}
