using System.Globalization;
using System.Text.RegularExpressions;
using LoadForecast.Core.Phasors;
using LoadForecast.Formats.Tables;

namespace LoadForecast.Formats.Phasors;

/// <summary>Reads one column's cells, and learns from them whether it is a channel and of which kind.</summary>
internal sealed partial class PhasorColumn(string name, int index, bool hasDecimalComma)
{
    // Larger numbers are placeholders for a lost value, and their squares would overflow.
    private const double Largest = 1e15;

    private double _latest = double.NaN;
    private double _least = double.PositiveInfinity;
    private double _most = double.NegativeInfinity;
    private double _longestStep;
    private long _numbers;
    private long _texts;
    private long _halfwayInDegrees;
    private long _halfwayInRadians;

    public string Name => name;

    public int Index => index;

    public bool IsNumeric => _numbers > _texts;

    /// <summary>The first cell that is neither a number nor missing.</summary>
    public (int Line, string Text)? Stray { get; private set; }

    /// <summary>Named as an angle, or seen to wrap around like one.</summary>
    public bool IsAngle => AngleWord().IsMatch(name) || Wraps(360, _halfwayInDegrees) || Wraps(Math.Tau, _halfwayInRadians);

    /// <summary>Whether, if it is an angle, its values can only be degrees.</summary>
    public bool ExceedsRadians => Math.Max(-_least, _most) > Math.Tau + 0.01;

    public Quantity? NamedUnit =>
        name.Contains("deg", StringComparison.OrdinalIgnoreCase) || name.Contains('°') ? Quantity.Degrees
        : name.Contains("rad", StringComparison.OrdinalIgnoreCase) ? Quantity.Radians
        : null;

    /// <summary>NaN if it is missing.</summary>
    public double Read(Rows row)
    {
        ReadOnlySpan<char> cell =
            hasDecimalComma && row[index].Contains(',') ? row[index].ToString().Replace(',', '.') : row[index];
        if (!double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            if (!NumberParser.IsMissing(cell) && cell is not ("inf" or "-inf"))
            {
                _texts++;
                Stray ??= (row.Line, row[index].ToString());
            }

            return double.NaN;
        }

        if (!(Math.Abs(value) < Largest))
        {
            return double.NaN;
        }

        _numbers++;
        if (value != 0)
        {
            double step = Math.Abs(value - _latest);
            _halfwayInDegrees += step is > 90 and < 270 ? 1 : 0;
            _halfwayInRadians += step is > Math.Tau / 4 and < Math.Tau * 3 / 4 ? 1 : 0;
            (_latest, _least, _most) = (value, Math.Min(_least, value), Math.Max(_most, value));
            _longestStep = double.MaxNumber(_longestStep, step);
        }

        return value;
    }

    // It keeps to one turn, and leaps from one end to the other, but hardly ever takes a step of middling length.
    private bool Wraps(double turn, long halfway) =>
        _longestStep > 0.97 * turn
        && halfway * 100 < _numbers
        && (Math.Max(-_least, _most) < 0.5001 * turn || (_least >= 0 && _most < 1.0001 * turn));

    // "Phase" is left out, since "Phase A voltage" is a magnitude.
    [GeneratedRegex(
        @"(?<![a-z])(?i:ang|angles?|deg|degrees?|rad|radians?|theta|phi)(?![a-z])|(?<=[a-z])Ang(le)?(?![a-z])|(?i:angle)|°(?![CF])"
    )]
    private static partial Regex AngleWord();
}
