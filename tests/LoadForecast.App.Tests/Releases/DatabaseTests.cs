using System.Globalization;
using System.IO.Compression;
using System.Reflection;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using LoadForecast.App.Tests.Api;
using LoadForecast.Core;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Evaluation.Monitoring;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Storage;

namespace LoadForecast.App.Tests.Releases;

/// <summary>A database that a release wrote opens whole in every later one.</summary>
public class DatabaseTests
{
    private const string DatabaseFile = "loadforecast.db.gz",
        AnswersFile = "answers.json",
        SecretKeyFile = "secret.key";

    // A stale event would be measured again, and its stored figures could then not be compared.
    private const string KeepEventsFigures = "UPDATE ResponseEvents SET DataVersion = (SELECT max(Number) FROM DataVersions)";

    // The test's calls add to the audit log, and use the key. The scheduler keeps an open alert's message up to date,
    // and locks the days whose gates have closed since, perhaps with an alert. A forecast is current only until its days are over.
    private const string MayChange =
        "^/(audit|alerts)/total|^/deployments/.*/status = .current|/lastUsedAt|^/alerts/.*/message|/events/.*isStale";

    public static TheoryData<string> Releases { get; } = [.. Release.Versions];

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task It_gives_the_same_answers_and_goes_on_working(string version)
    {
        var release = new Release(version);
        await using var server = new Server();
        Record record = Restore(release, server);
        await server.QueryAsync(KeepEventsFigures);

        // The start removes what has expired since, such as old drafts.
        Assert.Superset(record.Formats.ToHashSet(), await LoadEveryBlobAsync(server));
        await server.InitializeAsync();
        var admin = new Client(server.Url, record.SyntheticKey);

        await server.UntilNoneAsync("SELECT 1 FROM Erasures WHERE FilesClearedAt IS NULL");

        Assert.All(await LostFactsAsync(record, admin, server, fact => fact), lost => Assert.Matches(MayChange, lost));
        Assert.NotEmpty(await LoadEveryBlobAsync(server));
        Assert.Equal("/", (await new WebUser(server.Url).SignInAsync(FullStock.Analyst)).Text.Replace(server.Url, ""));
        Answer order = await admin.DoAsync($"POST /deployments/{record.Ids["deployments"]}/forecasts?day=2024-02-21");
        Assert.Equal("succeeded", (await admin.FinishAsync($"/jobs/{order["jobId"]}"))["state"]);
        Assert.DoesNotMatch("damaged|format|fell back", (await admin.DoAsync($"GET /forecasts/{order["jobId"]}"))["warnings"]);

        // The champion is last-week, so 0.1.0 gave each meter its readings of seven days before.
        async Task<string[][]> RowsAsync(string path) =>
            [
                .. (await admin.DoAsync($"GET {path}"))
                    .Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Skip(1)
                    .Select(line => line.Split(',')),
            ];
        (string Meter, string Time, float Kwh)[] expected =
        [
            .. from row in await RowsAsync($"/portfolios/{record.Ids["portfolios"]}/readings")
            where row[1].StartsWith("2024-02-14", StringComparison.Ordinal)
            select (row[0], row[1].Replace("02-14", "02-21"), float.Parse(row[2], CultureInfo.InvariantCulture)),
        ];
        Assert.Equal(3 * 24, expected.Length);
        Assert.Equal(
            expected,
            from row in await RowsAsync($"/forecasts/{order["jobId"]}/files/forecast.csv")
            where !row[0].StartsWith('(')
            select (row[0], row[2], float.Parse(row[3], CultureInfo.InvariantCulture))
        );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_rows_give_the_same_answers_on_PostgreSQL(string version)
    {
        Prerequisites.ClusterPackages();
        await using var cluster = new LocalCluster();
        await using var source = new Server();
        Record record = Restore(new Release(version), source);
        await source.QueryAsync(KeepEventsFigures);
        await cluster.DoAsync("start database");
        var copy = new PostgreSqlCopy(cluster.ConnectionString());
        await copy.FillFromAsync(source);

        await using RunningServer server = await RunningServer.StartAsync(source.Home, copy.Settings);
        await Processes.UntilAsync(copy.HasClearedErasuresAsync);

        // PostgreSQL keeps a time to the microsecond, which is one digit less.
        static string InSeconds(string fact) => Regex.Replace(fact, @"(?<=T\d\d:\d\d:\d\d)\.\d+", "");
        Assert.All(await LostFactsAsync(record, new Client(server.Url, record.SyntheticKey), source, InSeconds), lost =>
            Assert.Matches(MayChange, lost)
        );
    }

    [Fact]
    public async Task An_event_that_the_first_release_left_stale_is_measured_again_before_its_files_are_given()
    {
        await using var server = new Server();
        Record record = Restore(new Release("0.1.0"), server);
        await server.InitializeAsync();
        var admin = new Client(server.Url, record.SyntheticKey);
        string events = $"/programmes/{record.Ids["programmes"]}/events";
        Assert.True((bool)record.Answers[events]["items"]![0]!["isStale"]!);

        // It is refused if the measuring takes long.
        await Processes.UntilAsync(async () =>
            (await admin.SendAsync($"GET {events}/{record.Ids["events"]}/files/customers.csv")).Status == 200
        );

        JsonNode now = (await admin.DoAsync($"GET {events}")).Json["items"]![0]!;
        Assert.Equal((false, "succeeded"), ((bool)now["isStale"]!, $"{now["state"]}"));
    }

    [Theory]
    [InlineData("a,b,unit|1,2,kWh", true)]
    [InlineData("a,b|1,2", true)]
    [InlineData("a,unit,b|1,kWh,2", false)]
    [InlineData("a,b,unit|1,25,kWh", false)]
    [InlineData("a,b|1,2,kWh", false)]
    [InlineData("a,b,unit|1,2,3,kWh", false)]
    [InlineData("a,bc|1,2", false)]
    public void A_file_may_gain_columns_at_its_end_and_nothing_else(string now, bool isAccepted)
    {
        static JsonArray Lines(string text) => [.. text.Split('|').Select(line => JsonValue.Create(line))];
        JsonArray then = Lines("a,b|1,2");

        Assert.Equal(isAccepted, !JsonFacts.Of(then).Except(JsonFacts.Of(WithoutAddedColumns(Lines(now), then))).Any());
    }

    [Fact(Explicit = true)]
    public async Task Record_this_release()
    {
        await using var server = new Server();
        await server.InitializeAsync();
        Client admin = await server.NewTenantAsync();
        Dictionary<string, string> ids = await FullStock.MakeAsync(server, admin);
        Dictionary<string, JsonNode> answers = [];
        foreach (string path in await PathsAsync(admin, ids))
        {
            answers[path] = await AnswerAsync(admin, path, server.Home);
        }

        // The workers' rows name this machine.
        await server.QueryAsync($"DELETE FROM Workers; VACUUM INTO '{server.Home.PathOf("copy.db")}'");
        byte[] database = File.ReadAllBytes(server.Home.PathOf("copy.db"));
        string record = JsonSerializer.Serialize(
            new Record(
                admin.Key!,
                ids,
                [.. (await LoadEveryBlobAsync(server)).Order()],
                answers,
                File.ReadAllText(server.Home.PathOf(SecretKeyFile)).Trim()
            )
        );
        Assert.All([Path.GetFileName(server.Home.Root), Processes.Repository], path =>
            Assert.DoesNotContain(path, Encoding.UTF8.GetString(database) + record)
        );

        using (var packed = new GZipStream(Release.Current.Create(DatabaseFile), CompressionLevel.SmallestSize))
        {
            packed.Write(database);
        }

        Release.Current.Write(AnswersFile, record);
    }

    private static Record Restore(Release release, Server server)
    {
        using var packed = new GZipStream(File.OpenRead(release.PathOf(DatabaseFile)), CompressionMode.Decompress);
        using FileStream file = File.Create(server.Home.PathOf("loadforecast.db"));
        packed.CopyTo(file);
        Record record = JsonSerializer.Deserialize<Record>(File.ReadAllText(release.PathOf(AnswersFile)))!;
        if (record.SyntheticSecretKey is { } key)
        {
            server.Home.Write(SecretKeyFile, key);
        }

        return record;
    }

    /// <param name="restored">Holds the release's database and the home folder.</param>
    /// <param name="compared">Gives the part of a fact that must stay.</param>
    private static async Task<List<string>> LostFactsAsync(
        Record record,
        Client admin,
        Server restored,
        Func<string, string> compared
    )
    {
        string erased = (await restored.QueryAsync("SELECT MeterId FROM Erasures")).Single();
        List<string> lost = [];
        foreach ((string path, JsonNode then) in record.Answers)
        {
            // The first release left an erased meter in the uploads. It is taken out of them, and the other lines stay as they were.
            if (path.EndsWith("/original", StringComparison.Ordinal))
            {
                (then as JsonArray)?.RemoveAll(line => $"{line}".StartsWith($"{erased},", StringComparison.Ordinal));
            }

            JsonNode now = WithoutAddedColumns(await AnswerAsync(admin, path, restored.Home), then);
            lost.AddRange(JsonFacts.Of(then, path).Select(compared).Except(JsonFacts.Of(now, path).Select(compared)));
        }

        return lost;
    }

    // Every route that only reads, but for those whose answers come from the program, the clock or a calculation.
    private static async Task<IEnumerable<string>> PathsAsync(Client admin, Dictionary<string, string> ids) =>
        from path in (await admin.DoAsync("GET /../../openapi/v1.json")).Json["paths"]!.AsObject()
        let route = path.Key.Replace("/api/v1", "")
        where
            path.Value!["get"] is not null
            && !Regex.IsMatch(route, "^/(models|invitations|tenant)|/(peaks|current|accuracy|worth|nominations)$")
        select Stock.Filled(route, Stock.IdFor(route, ids), ids);

    private static async Task<JsonNode> AnswerAsync(Client admin, string path, TempFolder home)
    {
        if (path == "/audit")
        {
            return await WholeAuditAsync(admin);
        }

        // A connection tells where its folder is.
        Answer answer = await admin.DoAsync($"GET {path}");
        answer = answer with { Text = answer.Text.Replace(home.Root, "HOME") };
        return answer.Type == "application/json"
            ? answer.Json
            : new JsonArray([.. answer.Text.Split('\n').Select(line => JsonValue.Create(line))]);
    }

    // New entries push the older ones on to later pages.
    private static async Task<JsonNode> WholeAuditAsync(Client admin)
    {
        JsonNode log = (await admin.DoAsync("GET /audit")).Json;
        for (
            int page = 2;
            (await admin.DoAsync($"GET /audit?page={page}")).Json["items"] is JsonArray { Count: > 0 } items;
            page++
        )
        {
            foreach (JsonNode? item in items)
            {
                log["items"]!.AsArray().Add(item!.DeepClone());
            }
        }

        return log;
    }

    // Each line loses as many cells as the header has gained at its end.
    private static JsonNode WithoutAddedColumns(JsonNode now, JsonNode then)
    {
        static string? Header(JsonNode file) => (file as JsonArray)?.FirstOrDefault() is JsonValue line ? $"{line}" : null;
        if (
            Header(now) is not { } header
            || Header(then) is not { } old
            || !header.StartsWith($"{old},", StringComparison.Ordinal)
        )
        {
            return now;
        }

        int added = header.AsSpan(old.Length).Count(',');
        return new JsonArray([
            .. now.AsArray().Select(line => JsonValue.Create(string.Join(',', $"{line}".Split(',').SkipLast(added)))),
        ]);
    }

    // Some stored objects are read by pages alone. This opens each whose type can load itself, and returns their tags.
    private static async Task<HashSet<string>> LoadEveryBlobAsync(Server server)
    {
        var loaders = (
            from known in new[] { typeof(StoredFormat), typeof(Grouping), typeof(LiveScore), typeof(Offer), typeof(Database) }
            from type in known.Assembly.GetTypes()
            let load = type.GetMethod("Load", BindingFlags.Public | BindingFlags.Static, [typeof(byte[])])
            where load is not null
            from field in type.GetFields(BindingFlags.NonPublic | BindingFlags.Static)
            where field.FieldType == typeof(StoredFormat)
            select (((StoredFormat)field.GetValue(null)!).Tag, load)
        ).ToDictionary();
        HashSet<string> tags = [];
        foreach (
            string query in await server.QueryAsync(
                """
                SELECT format('SELECT "%w" FROM "%w"', c.name, t.name)
                FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table' AND c.type = 'BLOB'
                """
            )
        )
        {
            foreach (string blob in await server.QueryAsync(query))
            {
                if (blob.Length > 4 && loaders.TryGetValue(blob[..4], out MethodInfo? load))
                {
                    Assert.NotNull(load.Invoke(null, [Encoding.Latin1.GetBytes(blob)]));
                    tags.Add(blob[..4]);
                }
            }
        }

        return tags;
    }

    /// <param name="SyntheticSecretKey">Opens the secrets in its database. The first release had none.</param>
    private sealed record Record(
        string SyntheticKey,
        Dictionary<string, string> Ids,
        string[] Formats,
        Dictionary<string, JsonNode> Answers,
        string? SyntheticSecretKey
    );
}
