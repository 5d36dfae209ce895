using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using LoadForecast.Formats.Reports;

namespace LoadForecast.Formats.Tests;

public class ReportFileTests
{
    private static readonly string[] Formulas = ["=1+1", "+SUM(A1)", "-2+3", "@A1", "<b>&\"", "007"];

    private static readonly Table Meters = new(
        "Meters",
        ["=id", "kwh", "missing", "day"],
        Formulas.Select(id => new object?[] { id, -0.25f, float.NaN, new DateOnly(2024, 1, 8) })
    );

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task In_CSV_text_that_starts_like_a_formula_is_guarded_and_a_negative_number_is_not()
    {
        using var file = new MemoryStream();

        await TableCsv.WriteAsync(file, Meters, Token);

        Assert.Equal(
            """"
            '=id,kwh,missing,day
            '=1+1,-0.25,,2024-01-08
            '+SUM(A1),-0.25,,2024-01-08
            '-2+3,-0.25,,2024-01-08
            '@A1,-0.25,,2024-01-08
            "<b>&""",-0.25,,2024-01-08
            007,-0.25,,2024-01-08

            """",
            Encoding.UTF8.GetString(file.ToArray())
        );
    }

    [Fact]
    public async Task In_a_workbook_text_that_starts_like_a_formula_is_a_cell_of_text()
    {
        XElement sheet = Assert.Single(await SheetsAsync(Meters));
        XElement[][] rows = [.. Named(sheet, "row").Select(row => row.Elements().ToArray())];

        Assert.Empty(Named(sheet, "f"));
        Assert.Equal(["=id", .. Formulas], rows.Select(row => row[0].Value));
        Assert.All(rows, row => Assert.Equal("inlineStr", row[0].Attribute("t")?.Value));

        // Excel counts days from 30 December 1899.
        Assert.Equal(
            [(null, "-0.25"), (null, ""), (null, "45299")],
            rows[1][1..].Select(cell => (cell.Attribute("t")?.Value, cell.Value))
        );
    }

    [Fact]
    public async Task A_character_that_XML_forbids_does_not_spoil_a_workbook() =>
        Assert.Equal(
            "idab",
            Assert
                .Single(
                    Named(
                        (
                            await SheetsAsync(
                                new Table(
                                    "Meters",
                                    ["id"],
                                    [
                                        ["a\u0001b"],
                                    ]
                                )
                            )
                        )[0],
                        "sheetData"
                    )
                )
                .Value
        );

    [Fact]
    public async Task Text_is_cut_to_what_Excel_can_hold_in_a_cell()
    {
        object?[] row = [new string('x', 40_000)];

        XElement sheet = Assert.Single(await SheetsAsync(new Table("Notes", ["notes"], [row])));

        Assert.Equal(32_767, Named(sheet, "row").Last().Value.Length);
    }

    [Fact]
    public async Task A_table_too_long_for_a_sheet_goes_on_in_the_next()
    {
        var table = new Table("Rows", ["n"], Enumerable.Range(0, Workbook.MostRows + 2).Select(n => new object?[] { n }));

        XElement second = Assert.Single(await SheetsAsync(table, skip: 1));

        Assert.Equal(["n", "1048575", "1048576"], Named(second, "row").Select(row => row.Value));
    }

    private static IEnumerable<XElement> Named(XElement sheet, string name) => sheet.Descendants(sheet.Name.Namespace + name);

    private static async Task<XElement[]> SheetsAsync(Table table, int skip = 0)
    {
        using var file = new MemoryStream();
        await Workbook.WriteAsync(file, [table], Token);
        using var zip = new ZipArchive(file);
        return
        [
            .. zip
                .Entries.Where(entry => entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal))
                .Skip(skip)
                .Select(entry => XElement.Load(entry.Open())),
        ];
    }
}
