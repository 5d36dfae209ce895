using System.Text.RegularExpressions;

namespace LoadForecast.App.Tests;

public class ManualTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Processes.Repository, "*.md"),
        .. Directory.GetFiles(Path.Combine(Processes.Repository, "docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist() =>
        Assert.Empty(
            from page in Pages
            from link in LinksOf(page)
            where !File.Exists(link.File) || (link.Heading != "" && !HeadingsOf(link.File).Contains(link.Heading))
            select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Heading}"
        );

    [Fact]
    public void The_readme_leads_to_every_page()
    {
        string readme = Path.Combine(Processes.Repository, "README.md");

        Assert.Equal([readme], Pages.Except(LinksOf(readme).Select(link => link.File)));
    }

    private static IEnumerable<(string File, string Heading)> LinksOf(string page) =>
        from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)#?([^)]*)\)")
        let file = link.Groups[1].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups[2].Value);

    private static IEnumerable<string> HeadingsOf(string page) =>
        from heading in Regex.Matches(File.ReadAllText(page), "^#+ (.*)", RegexOptions.Multiline)
        select Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
