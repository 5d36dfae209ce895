using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Outlooks;

/// <summary>How the outlook's page writes its figures. Energy is in MWh.</summary>
internal static class OutlookWords
{
    public static string Mwh(double kwh) => Texts.Amount(kwh / 1000);

    public static string Signed(double kwh) => kwh >= 5 ? $"+{Mwh(kwh)}" : Mwh(kwh);

    public static string Band(Spread kwh) => $"{Mwh(kwh.P10)} to {Mwh(kwh.P90)}";

    public static string MonthName(DateOnly day) => $"{day:MMM yyyy}";

    public static string MonthNames(DateOnly first, DateOnly last) =>
        Month.Of(first) == Month.Of(last) ? MonthName(first) : $"{MonthName(first)} to {MonthName(last)}";

    public static string NameOf(PeriodFigures figures) =>
        figures.Kind == PeriodKind.Month ? MonthName(figures.FirstDay)
        : figures.IsPartial() ? $"{figures.Period}, in part"
        : figures.Period;
}
