using LoadForecast.Core;
using LoadForecast.Formats.Interpretation;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Uploads;

public partial class CorrectionForm(UploadReview review)
{
    private static readonly Setting[] Rarer =
    [
        Setting.Decimals,
        Setting.SkippedHour,
        Setting.Interval,
        Setting.Values,
        Setting.Encoding,
    ];
    private static readonly ColumnRole[] Channels = [ColumnRole.Import, ColumnRole.Export, ColumnRole.Net, ColumnRole.Ignore];

    private static readonly (EnergyUnit, string)[] Units =
    [
        (EnergyUnit.Kwh, "kWh"),
        (EnergyUnit.Wh, "Wh"),
        (EnergyUnit.Mwh, "MWh"),
        (EnergyUnit.Kw, "kW (mean power)"),
        (EnergyUnit.W, "W (mean power)"),
        (EnergyUnit.Mw, "MW (mean power)"),
    ];

    private static readonly (StampSide, string)[] StampSides =
    [
        (StampSide.Start, "The start of each interval"),
        (StampSide.End, "The end of each interval"),
    ];

    private static readonly (DecimalMark, string)[] DecimalMarks =
    [
        (DecimalMark.Point, "Point (1,234.5)"),
        (DecimalMark.Comma, "Comma (1.234,5)"),
    ];

    private static readonly (ValueKind, string)[] ValueKinds =
    [
        (ValueKind.Interval, "Per interval"),
        (ValueKind.Cumulative, "Reads of a cumulative register"),
    ];

    private readonly Attempt _attempt = new();
    private Editing _editing = null!;
    private UploadKind _kind;
    private string _rival = "";
    private ReadingOptions _options = new();
    private List<ColumnReport> _columns = [];
    private List<ColumnReport> _registers = [];

    private int[] _shown = [];

    // How many of the columns are shown above their cells.
    private int _mapped;
    private string? _zone;
    private string? _meter;
    private string? _interval;
    private string? _factor;
    private string? _encoding;

    [CascadingParameter]
    public required Caller Caller { get; set; }

    [Parameter, EditorRequired]
    public required Upload Upload { get; set; }

    [Parameter, EditorRequired]
    public PreviewReport? PreviewReport { get; set; }

    [Parameter, EditorRequired]
    public required string TimeZone { get; set; }

    [Parameter]
    public EventCallback Edited { get; set; }

    [Parameter]
    public EventCallback Corrected { get; set; }

    private bool HasIntervals => _kind is UploadKind.Readings or UploadKind.Prices or UploadKind.ExternalForecast;

    private string? ZoneQuestion => Asked(Setting.FileTimeZone) ?? Asked(Setting.SkippedHour);

    private string? ColumnQuestion => Asked(Setting.Columns) ?? (_registers.Count == 0 ? Asked(Setting.Registers) : null);

    // The readings were found, so a question about columns is about those beside them.
    private bool AsksOfUnused => PreviewReport?.Format is not null && Asked(Setting.Columns) is not null;

    private IEnumerable<ColumnRole> ColumnRoles =>
        Enum.GetValues<ColumnRole>()
            .Where(role =>
                role == ColumnRole.Ignore
                || _kind switch
                {
                    UploadKind.Readings => role <= ColumnRole.Status,
                    UploadKind.Weather or UploadKind.WeatherForecast => role is >= ColumnRole.Time and <= ColumnRole.Offset
                        || role.IsOfWeather(),
                    UploadKind.Prices => role is >= ColumnRole.Time and <= ColumnRole.Offset || role.IsPrice(),
                    UploadKind.ExternalForecast => role
                        is (>= ColumnRole.Meter and <= ColumnRole.Offset)
                            or ColumnRole.Import
                            or ColumnRole.Issued,
                    UploadKind.Holidays => role is ColumnRole.Time or ColumnRole.Start or ColumnRole.End,
                    _ => role is ColumnRole.Meter or ColumnRole.Attribute,
                }
            );

    // Only once: the page reloads while jobs run, and that must not undo what is being chosen.
    protected override void OnInitialized()
    {
        _editing = new(Upload.Stamp);
        _kind = Upload.Kind;
        _options = Upload.ReadOptions() ?? new ReadingOptions();
        _zone = _options.FileTimeZone;
        _meter = _options.MeterId;
        _interval = $"{_options.Interval}";
        _encoding = _options.Encoding;
        _rival = Upload.Rival ?? "";
        _factor = $"{_options.Factor}";
        _mapped = PreviewReport?.Top.Rows.Select(row => row.Length).DefaultIfEmpty().Max() ?? 0;

        // A table that was misread may have more columns than were found.
        List<ColumnReport> all = [.. PreviewReport?.Columns ?? []];
        while (all.Count < _mapped)
        {
            all.Add(new ColumnReport("", _options.Columns.GetValueOrDefault($"#{all.Count + 1}"), ""));
        }

        _shown =
        [
            .. Enumerable
                .Range(0, all.Count)
                .Where(index => index < TableTop.ColumnsShown || (AsksOfUnused && all[index].Role == ColumnRole.Ignore)),
        ];
        _columns = [.. _shown.Select(index => all[index])];
        _registers = [.. PreviewReport?.Registers.Select(label => new ColumnReport(label.Key, label.Value, "")) ?? []];
    }

    private static (T, string)[] Named<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(choice => (choice, choice.ToString()))];

    private static string? OrNull(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    private string? Asked(Setting setting) =>
        PreviewReport?.Notes.FirstOrDefault(note => note.Kind == NoteKind.Question && note.Setting == setting)?.Text;

    // Naming one column of values makes the reader pass over the others, so all of them are named as the form shows them.
    private void SetColumn((int Index, ColumnRole Role) change)
    {
        _columns[change.Index] = _columns[change.Index] with { Role = change.Role };
        Dictionary<string, ColumnRole> roles = new(_options.Columns);
        foreach ((int index, ColumnReport column) in _columns.Index())
        {
            if (index == change.Index || (change.Role.HoldsReadings() && column.Role.HoldsReadings()))
            {
                // A layout may have named it by its heading.
                roles.Remove(column.Name);
                roles[$"#{_shown[index] + 1}"] = column.Role;
            }
        }

        _options = _options with { Columns = roles };
    }

    private void SetRegister((int Index, ColumnRole Role) change) =>
        _registers[change.Index] = _registers[change.Index] with { Role = change.Role };

    private async Task SubmitAsync()
    {
        // Where the reader asked about columns or registers, leaving them as they are shown is an answer too.
        for (int index = 0; AsksOfUnused && index < _columns.Count; index++)
        {
            if (_columns[index].Role is var role && (role is ColumnRole.Ignore or ColumnRole.Meter || role.HoldsReadings()))
            {
                SetColumn((index, role));
            }
        }

        bool namesRegisters =
            Asked(Setting.Registers) is not null
            || _registers.Exists(label => PreviewReport!.Registers[label.Name] != label.Role);
        ReadingOptions options = _options with
        {
            FileTimeZone = OrNull(_zone),
            MeterId = OrNull(_meter),
            Encoding = OrNull(_encoding),
            Factor = OrNull(_factor) is { } factor ? Typed.Number<double>(factor, "The factor") : null,
            Interval = OrNull(_interval) is { } minutes ? Typed.Number<int>(minutes, "Minutes per reading") : null,
            Registers = namesRegisters ? _registers.ToDictionary(label => label.Name, label => label.Role) : _options.Registers,
        };
        await _editing.SaveAsync(seen =>
            review.CorrectAsync(Caller, Upload.Id, _kind, options, CancellationToken.None, seen, _rival)
        );
        await Corrected.InvokeAsync();
    }
}
