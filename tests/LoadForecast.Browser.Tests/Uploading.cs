using System.Text;
using Microsoft.Playwright;

namespace LoadForecast.Browser.Tests;

/// <summary>The steps from the Data tab through a file's preview and back.</summary>
internal static class Uploading
{
    public static FilePayload File(string name, string text) =>
        new()
        {
            Name = name,
            MimeType = "text/csv",
            Buffer = Encoding.UTF8.GetBytes(text),
        };

    public static async Task ImportAsync(this Visitor visitor, FilePayload file)
    {
        await visitor.Page.GetByLabel("Files to upload").SetInputFilesAsync(file);
        await visitor.PressAsync("Import");
        await visitor.FollowAsync("Upload more");
    }

    public static async Task ImportAsync(this Visitor visitor, string path)
    {
        await visitor.Page.GetByLabel("Files to upload").SetInputFilesAsync(path);
        await visitor.PressAsync("Import");
        await visitor.FollowAsync("Upload more");
    }
}
