using static LoadForecast.Formats.Tests.Hours;

namespace LoadForecast.Formats.Tests;

/// <summary>Writes made-up files of the standards, from 13 May 2024 on.</summary>
internal static class Standards
{
    public static string Interchange(string body) =>
        $"UNA:+.? 'UNB+UNOC:3+1:500+2:500+240516:0800+R1++TL'{Message(body)}UNZ+1+R1'";

    public static string Message(string body, string written = "202405160600", string function = "9") =>
        $"UNH+1+MSCONS:D:04B:UN:2.4c'BGM+7+D1+{function}'DTM+137:{written}?+00:303'UNS+D'NAD+DP'{body}UNT+{body.Count('\'') + 6}+1'";

    /// <param name="quantities">Each as qualifier:value:unit.</param>
    public static string Line(string obis, params string[] quantities) =>
        $"LIN+1'PIA+5+{obis.Replace(":", "?:")}:SRW'"
        + string.Concat(
            quantities.Select(
                (quantity, hour) =>
                    $"QTY+{quantity}'DTM+163:{Time(hour + 2):yyyyMMddHHmm}?+02:303'DTM+164:{Time(hour + 3):yyyyMMddHHmm}?+02:303'"
            )
        );

    public static string Feed(params string[] resources) =>
        $"<feed xmlns='http://www.w3.org/2005/Atom'>{string.Concat(resources.Select(resource => $"<entry><content>{resource}</content></entry>\n"))}</feed>";

    public static string Type(string fields = "") =>
        $"<ReadingType><uom>72</uom><intervalLength>3600</intervalLength>{fields}</ReadingType>";

    public static string Block(params string[] readings) => $"<IntervalBlock>{string.Concat(readings)}</IntervalBlock>";

    public static string Value(int hour, double value, string more = "") =>
        $"<IntervalReading>{more}<timePeriod><start>{(Time(hour) - DateTime.UnixEpoch).TotalSeconds}</start></timePeriod><value>{value}</value></IntervalReading>";

    public static string Eiep13A(IEnumerable<(DateTime Start, double Kwh)> rows) =>
        "HDR,ICPCONS,1.4,A,B,C,01/06/2024,1\n"
        + string.Concat(
            rows.Select(row =>
                $"DET,1,0000000042AB123,000,,M1,X,UN,24,{row.Start:dd/MM/yyyy HH:mm}:01,{row.Start.AddMinutes(30):dd/MM/yyyy HH:mm}:00,RD,{row.Kwh},\n"
            )
        );
}
