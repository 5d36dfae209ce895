using LoadForecast.Core;
using LoadForecast.Platform.Nominations;
using LoadForecast.Portal.Portfolios;
using NodaTime;
using NodaTime.Text;

namespace LoadForecast.Portal.Nominations;

internal static class NominationAddresses
{
    public static string Of(NominationView view) =>
        $"{Addresses.Of(view.Portfolio.Id, PortfolioTab.Nomination)}?horizon={view.Deployment.Horizon}&day={view.Day:uuuu-MM-dd}";

    public static string OfFile(NominationView view, string file) =>
        $"deployments/{view.Deployment.Id}/nominations/{view.Day:uuuu-MM-dd}/files/{file}";

    public static LocalDate DayOf(string date) => Typed.Days(date, "The date").Start;

    /// <summary>For a page, which still opens with a mangled link.</summary>
    public static LocalDate? DayOrNone(string? date) =>
        LocalDatePattern.Iso.Parse(date ?? "") is { Success: true, Value: { Year: >= 1970 and < 2100 } day } ? day : null;

    public static Guid[] PortfoliosOf(string[] ids) =>
        Array.ConvertAll(ids, text =>
            Guid.TryParse(text, out Guid id)
                ? id
                : throw new InputException(
                    $"The query's portfolio cannot be {InputException.Quote(text)}. Give an id, and repeat it for more."
                )
        );
}
