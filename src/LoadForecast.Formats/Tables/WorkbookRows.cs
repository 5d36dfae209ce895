using System.Globalization;
using System.Text;
using ExcelDataReader;
using LoadForecast.Core;
using LoadForecast.Formats.Files;

namespace LoadForecast.Formats.Tables;

/// <summary>A worksheet of an xlsx or xls file.</summary>
internal sealed class WorkbookRows : Rows
{
    // A cell with a time of day and no date comes as a time on this day.
    private static readonly DateTime DayZero = new(1899, 12, 31);

    private readonly string _name;
    private readonly IExcelDataReader _reader;
    private string[] _cells = [];

    static WorkbookRows() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private WorkbookRows(SourceFile file, int sheet)
    {
        _name = file.Name;
        _reader = Guarded(() => Open(file));
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            Guarded(_reader.NextResult);
        }
    }

    public static IReadOnlyList<Sheet> Sheets(SourceFile file)
    {
        using var workbook = new WorkbookRows(file, 0);
        List<(int Index, string Title)> shown = [];
        for (int index = 0; index < workbook._reader.ResultsCount; index++, workbook.Guarded(workbook._reader.NextResult))
        {
            if (workbook._reader is { VisibleState: null or "visible", FieldCount: > 0 })
            {
                workbook.RequireUsualSize();
                shown.Add((index, InputException.Printable(workbook._reader.Name ?? "")));
            }
        }

        return shown.Count == 0
            ? throw new InputException($"{file.Name} is empty. Check that it is the right workbook.")
            :
            [
                .. shown.Select(sheet => new Sheet(
                    shown.Count == 1 ? file.Name : $"{file.Name}, sheet {sheet.Title}",
                    shown.Count == 1 ? file.Stem : sheet.Title,
                    "Workbook",
                    null,
                    () => new WorkbookRows(file, sheet.Index)
                )),
            ];
    }

    public override void Dispose() => _reader.Dispose();

    protected override bool Advance() =>
        Guarded(() =>
        {
            bool more = _reader.Read();
            _cells = more ? [.. Enumerable.Range(0, _reader.FieldCount).Select(column => Text(_reader.GetValue(column)))] : [];
            Line = Line + 1;
            Count = _cells.Length;
            return more;
        });

    protected override ReadOnlySpan<char> Cell(int column) => _cells[column];

    // The library sets memory aside for the sizes that an xls file's header declares. It also opens encrypted xlsx files in that
    // container, whose content nobody has counted, unless it is told to expect xls.
    private static IExcelDataReader Open(SourceFile file)
    {
        byte[] head = file.Head(76);
        Stream content = file.Open();
        if (head is [(byte)'P', ..])
        {
            return ExcelReaderFactory.CreateOpenXmlReader(content);
        }

        int sectorBits = BitConverter.ToUInt16(head, 30);
        int smallSectorBits = BitConverter.ToUInt16(head, 32);
        long sector = 1L << sectorBits;
        long tableSectors = (BitConverter.ToInt32(head, 72) - 1L) * ((sector / 4) - 1);
        return sectorBits is 9 or 12 && smallSectorBits <= sectorBits && tableSectors * sector <= content.Length
            ? ExcelReaderFactory.CreateBinaryReader(content)
            : throw new InvalidDataException("A size in the header cannot be true.");
    }

    private static string Text(object? value) =>
        value switch
        {
            DateTime time when time < DayZero.AddDays(3) => Text(time < DayZero ? time.TimeOfDay : time - DayZero),
            DateTime time => time.AddSeconds(0.5).ToString("s", CultureInfo.InvariantCulture),
            TimeSpan time when (long)Math.Round(time.TotalSeconds) is var seconds =>
                $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}",

            // A spreadsheet keeps 15 digits. A longer id is already damaged, and shows it by its exponent.
            double number => number.ToString("G15", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    // One cell's address is enough to make a sheet this large.
    private void RequireUsualSize()
    {
        long rows = _reader.RowCount;
        int columns = _reader.FieldCount;
        if (columns > FileLimits.SheetColumns || rows * columns is < 0 or > FileLimits.CellsAtOnce)
        {
            throw new InputException(
                $"{_name} has a sheet of {rows:N0} rows by {columns:N0} columns, which is too large. Delete the unused rows and columns, or save it as CSV."
            );
        }
    }

    // The library shows damage as whatever exception it happens to run into.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception cause) when (cause is not (InputException or OperationCanceledException))
        {
            throw new InputException(
                $"{_name} is a workbook that is damaged or has a password. Open it in a spreadsheet, and save it again without one.",
                cause
            );
        }
    }
}
