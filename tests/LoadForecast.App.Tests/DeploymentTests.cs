using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LoadForecast.Platform.Connections;
using Microsoft.Extensions.Configuration;

namespace LoadForecast.App.Tests;

public sealed class DeploymentTests : IDisposable
{
    private static readonly string Template = Path.Combine(Processes.Repository, "appsettings.template.json");

    private readonly TempFolder _home = new();

    [Theory]
    [InlineData("worker", "{}", "Set Broker:Url")]
    [InlineData("portal", "{'Broker': {'Url': 'http://broker'}}", "The settings under Broker are wrong")]
    [InlineData("serve", "{'Worker': {'Slots': 2}}", "The setting Worker:Slots is wrong")]
    [InlineData("serve", "{'Jobs': {'SilenceSeconds': 'long'}}", "The setting Jobs:SilenceSeconds is wrong")]
    [InlineData("serve", "{'Database': {'Provider': 'Oracle'}}", "The setting Database:Provider is wrong")]
    [InlineData(
        "serve",
        "{'Database': {'ConnectionString': 'Pasword=secret'}}",
        "Database:ConnectionString is not one for SqlServer"
    )]
    [InlineData(
        "serve",
        "{'Database': {'ConnectionString': 'Server=127.0.0.1,CLOSED;Database=none;User Id=a;Password=secret;Connect Timeout=1'}}",
        "The SqlServer database cannot be opened"
    )]
    [InlineData("worker", "{'Broker': {'Url': 'amqp://127.0.0.1:CLOSED'}}", "Set Database:ConnectionString")]
    [InlineData("serve", "{'Workers': {'Device': 'cpu'}}", "no settings under 'Workers'")]
    [InlineData("serve", "{'Logging': {'LogLevel': {'Default': 'Loud'}}}", "Logging:LogLevel:Default is wrong")]
    [InlineData("serve", "{'Worker': {'Device': 'cuda:99'}}", "Worker:Device is cuda:99, but")]
    [InlineData("demo", "{'Broker': {'Url': 'amqp://127.0.0.1'}}", "keeps to its own folder")]
    public async Task A_wrong_setting_stops_the_start_by_name(string command, string settings, string message)
    {
        _home.Write("appsettings.json", settings.Replace('\'', '"').Replace("CLOSED", $"{RunningServer.FreePort()}"));

        Outcome outcome = await Processes.RunAsync(
            Processes.LoadForecast,
            command,
            "--urls",
            "http://127.0.0.1:0",
            "--home",
            _home.Root
        );

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors);
        Assert.DoesNotContain("secret", outcome.Errors);
    }

    [Fact]
    public async Task A_mistyped_home_folder_gives_no_empty_backup()
    {
        string file = _home.PathOf("backup.db");

        Outcome outcome = await Processes.RunAsync(Processes.LoadForecast, "admin", "backup", file, "--home", _home.Root);

        Assert.Contains("There is no database", outcome.Errors);
        Assert.False(File.Exists(file));
    }

    [Fact]
    public async Task The_template_starts_a_server_and_lists_what_the_server_says_it_takes()
    {
        await using (RunningServer server = await RunningServer.StartAsync(_home, File.ReadAllText(Template)))
        {
            Assert.Equal("Healthy", (await new WebUser(server.Url).SendAsync("GET /health/ready")).Text);
        }

        JsonObject template = JsonNode
            .Parse(
                File.ReadAllText(Template),
                documentOptions: new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip }
            )!
            .AsObject();
        _home.Write("appsettings.json", """{ "Unknown": { "Key": 1 } }""");
        string sections = (await Processes.RunAsync(Processes.LoadForecast, "serve", "--home", _home.Root)).Errors.Split(
            "The sections are"
        )[1];
        Assert.Equal(
            Regex.Matches(sections, "[A-Z]\\w+").Select(name => name.Value).Order(),
            template.Select(section => section.Key).Order()
        );

        Dictionary<string, Type> types = Directory
            .GetFiles(Path.GetDirectoryName(Processes.LoadForecast)!, "*.dll")
            .Where(file => Regex.IsMatch(Path.GetFileName(file), @"^(loadforecast|LoadForecast\.(Platform|Portal|Worker))\.dll$"))
            .SelectMany(TypesIn)
            .Where(type => type.Name.EndsWith("Settings", StringComparison.Ordinal))
            .ToDictionary(type => type.Name.Replace("JobS", "JobsS").Replace("UploadS", "UploadsS")[..^"Settings".Length]);
        types["Connections"] = typeof(ConnectionLimits);
        Assert.All(template.Where(section => section.Key != "Logging"), section =>
            Assert.Equal(
                types[section.Key].GetProperties().Where(property => property.CanWrite).Select(property => property.Name).Order(),
                section.Value!.AsObject().Select(setting => setting.Key).Order()
            )
        );
    }

    [Fact]
    public async Task The_compose_file_is_valid_wants_its_secrets_and_names_only_settings_and_files_that_exist()
    {
        await Prerequisites.ProgramsAsync("docker-compose");
        string[] check =
        [
            "docker-compose",
            "--env-file",
            _home.Write("empty.env", ""),
            "--file",
            Path.Combine(Processes.Repository, "docker-compose.yml"),
            "--profile",
            "gpu",
            "config",
        ];

        Outcome resolved = await Processes.RunAsync(
            "/usr/bin/env",
            [
                "DATABASE_PASSWORD=one",
                "BROKER_PASSWORD=two",
                $"SECRET_KEY={new string('3', 32)}",
                "ACCEPT_SQL_SERVER_EULA=Y",
                .. check,
            ]
        );

        Assert.Equal((0, ""), (resolved.ExitCode, resolved.Errors));
        Assert.NotEqual(0, (await Processes.RunAsync("/usr/bin/env", check)).ExitCode);
        IConfiguration template = new ConfigurationBuilder().AddJsonFile(Template).Build();
        Assert.All(Regex.Matches(resolved.Output, @"LOADFORECAST_(\w+?)(__0)?:"), name =>
            Assert.Contains(name.Groups[1].Value.Replace("__", ":"), template.AsEnumerable().Select(setting => setting.Key))
        );
        string[] files =
        [
            .. Regex
                .Matches(resolved.Output, @"deploy/\S+\.Dockerfile")
                .Select(file => File.ReadAllText(Path.Combine(Processes.Repository, file.Value))),
        ];
        Assert.Equal(3, files.Count(file => file.Contains("USER $APP_UID")));
    }

    [Theory]
    [InlineData("portal", "amd64", "linux-x64")]
    [InlineData("portal", "arm64", "linux-arm64")]
    [InlineData("worker", "arm64", "linux-arm64")]
    [InlineData("worker-cuda", "amd64", "linux-x64")]
    public async Task An_image_publishes_for_the_architecture_of_its_base(string image, string architecture, string runtime)
    {
        await Prerequisites.ProgramsAsync("dotnet");
        string file = File.ReadAllText(Path.Combine(Processes.Repository, $"deploy/{image}.Dockerfile"));
        string publish = Regex.Match(file, "^RUN (dotnet publish .*)", RegexOptions.Multiline).Groups[1].Value;

        // Docker sets the variable only in a stage that asks for it. A build that is asked for a property builds nothing.
        Outcome outcome = await Processes.RunAsync(
            "/usr/bin/env",
            $"--chdir={Processes.Repository}",
            $"TARGETARCH={(file.Contains("\nARG TARGETARCH\n") ? architecture : "")}",
            "/bin/sh",
            "-c",
            $"{publish.Replace("dotnet publish", "dotnet build")} -getProperty:TorchPlatform"
        );

        Assert.Equal(runtime, outcome.Output.Trim());
    }

    public void Dispose() => _home.Dispose();

    // Some of the executable's types need newer libraries than this process has. No class of settings does.
    private static IEnumerable<Type> TypesIn(string file)
    {
        try
        {
            return Assembly.LoadFrom(file).GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }
}
