using System.Runtime.InteropServices;
using LoadForecast.Core.Metering;
using LoadForecast.Formats.Interpretation;

namespace LoadForecast.Formats.DataStreams;

/// <summary>
/// One register of one meter, in the order of the file. Keeping that order lets the interval, clock changes and revisions be settled
/// once all is read. Times and lines advance evenly in any sorted file, so they are kept as runs, and a reading costs four bytes.
/// </summary>
internal sealed class DataStream(StreamKind kind)
{
    private const int LargestChunk = 2048;

    // A float has too few digits for the difference of two register reads above this.
    private const double PreciseAbove = 16;

    private readonly List<Run> _runs = [];
    private readonly List<float[]> _chunks = [];
    private float[] _chunk = [];
    private int _inChunk;
    private Run _run;
    private List<float>? _roundedOff;
    private (int Time, double Value) _last = (0, double.NaN);

    public StreamKind Kind => kind;

    public int Count { get; private set; }

    /// <summary>How often the value rises with time, how often by a tiny share of itself, and how often it falls.</summary>
    public (int Rises, int SlightRises, int Falls) Course { get; private set; }

    public bool OnlyRises => Course.Falls <= 1 + (Course.Rises / 20) && Course.Falls <= Course.Rises;

    /// <summary>The time that would continue the latest run forwards.</summary>
    public int? NextTime => _run is { Count: > 1, Stride: > 0 } ? _run.Time + (_run.Count * _run.Stride) : null;

    public double Largest { get; private set; }

    public int FirstTime => (_runs.Count > 0 ? _runs[0] : _run).Time;

    public void Add(in Reading reading)
    {
        Extend(reading);
        if (_inChunk == _chunk.Length)
        {
            _chunks.Add(_chunk = new float[Math.Clamp(Count, 32, LargestChunk)]);
            _inChunk = 0;
        }

        _chunk[_inChunk++] = (float)reading.Value;
        if (!reading.IsBlank && kind.Values != ValueKind.Interval)
        {
            Follow(reading);
        }

        Count++;
    }

    /// <summary>Puts its readings into a list that is used again for each stream.</summary>
    public Span<Reading> Expand(List<Reading> buffer)
    {
        CollectionsMarshal.SetCount(buffer, Count);
        Span<Reading> readings = CollectionsMarshal.AsSpan(buffer);
        (int at, int chunk, int inChunk) = (0, 0, 0);
        foreach (Run run in _runs.Append(_run))
        {
            for (int i = 0; i < run.Count; i++, at++)
            {
                (chunk, inChunk) = inChunk == _chunks[chunk].Length ? (chunk + 1, 0) : (chunk, inChunk);
                double value = _chunks[chunk][inChunk++] + (double)(at < _roundedOff?.Count ? _roundedOff[at] : 0);
                readings[at] = new Reading(
                    run.Time + (i * run.Stride),
                    run.Clock,
                    run.Minutes,
                    value,
                    run.Mark,
                    run.Line + (i * run.LineStride)
                );
            }
        }

        return readings;
    }

    private void Extend(in Reading reading)
    {
        bool isAlike =
            _run.Count > 0 && reading.Clock == _run.Clock && reading.Minutes == _run.Minutes && reading.Mark == _run.Mark;
        if (isAlike && _run.Count == 1)
        {
            (_run.Stride, _run.LineStride) = (reading.Time - _run.Time, reading.Line - _run.Line);
        }
        else if (
            !isAlike
            || reading.Time != _run.Time + (_run.Count * _run.Stride)
            || reading.Line != _run.Line + (_run.Count * _run.LineStride)
        )
        {
            if (_run.Count > 0)
            {
                _runs.Add(_run);
            }

            _run = new Run(reading.Time, 0, reading.Line, 0, 0, reading.Minutes, reading.Mark, reading.Clock);
        }

        _run.Count++;
    }

    // The digits that a float drops are kept only for as long as the stream may be cumulative.
    private void Follow(in Reading reading)
    {
        double rise = (reading.Value - _last.Value) * Math.Sign(reading.Time - _last.Time);
        bool isSlight = rise > 0 && rise * 200 < reading.Value;
        Course = (Course.Rises + (rise > 0 ? 1 : 0), Course.SlightRises + (isSlight ? 1 : 0), Course.Falls + (rise < 0 ? 1 : 0));
        (_last, Largest) = ((reading.Time, reading.Value), Math.Max(Largest, reading.Value));
        if (kind.Values is null && Course.Falls > 10 + (Course.Rises / 20))
        {
            _roundedOff = null;
        }
        else if (Math.Abs(reading.Value) > PreciseAbove)
        {
            _roundedOff ??= [];
            _roundedOff.AddRange(Enumerable.Repeat(0f, Count - _roundedOff.Count));
            _roundedOff.Add((float)(reading.Value - (float)reading.Value));
        }
    }

    private record struct Run(int Time, int Stride, int Line, int LineStride, int Count, int Minutes, Mark Mark, Clock Clock);
}
