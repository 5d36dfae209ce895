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
    private const int SmallestChunk = 48;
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

    /// <summary>The sum of its rises.</summary>
    public double Risen { get; private set; }

    /// <summary>Its usual interval, if <see cref="Intervals"/> has found that it states or shows one.</summary>
    public int? OwnMinutes { get; set; }

    public int FirstTime => (_runs.Count > 0 ? _runs[0] : _run).Time;

    public void Add(in Reading reading)
    {
        if (
            reading.Time == _run.Time + (_run.Count * _run.Stride)
            && reading.Line == _run.Line + (_run.Count * _run.LineStride)
            && IsLikeRun(reading)
        )
        {
            _run.Count++;
        }
        else
        {
            Turn(reading);
        }

        if (_inChunk == _chunk.Length)
        {
            AddChunk();
        }

        _chunk[_inChunk++] = (float)reading.Value;
        if (!reading.IsBlank && kind.Values != ValueKind.Interval)
        {
            Follow(reading);
        }

        Count++;
    }

    /// <summary>Whether the other has the same times and lengths in the same order, as the meters of a file mostly have.</summary>
    public bool HasTimesOf(DataStream other)
    {
        bool isSame = _runs.Count == other._runs.Count && _run.HasTimesOf(other._run);
        for (int i = 0; isSame && i < _runs.Count; i++)
        {
            isSame = _runs[i].HasTimesOf(other._runs[i]);
        }

        return isSame;
    }

    /// <summary>Puts its readings into a list that is used again for each stream.</summary>
    public Span<Reading> Expand(List<Reading> buffer)
    {
        CollectionsMarshal.SetCount(buffer, Count);
        Span<Reading> readings = CollectionsMarshal.AsSpan(buffer);
        int at = 0;
        foreach (Run run in _runs)
        {
            run.CopyTo(readings[at..]);
            at += run.Count;
        }

        _run.CopyTo(readings[at..]);
        at = 0;
        foreach (float[] chunk in _chunks)
        {
            at += CopyValues(chunk, readings[at..]);
        }

        for (int i = 0; i < _roundedOff?.Count; i++)
        {
            readings[i].Value += _roundedOff[i];
        }

        return readings;
    }

    private static int CopyValues(ReadOnlySpan<float> values, Span<Reading> readings)
    {
        int count = Math.Min(values.Length, readings.Length);
        for (int i = 0; i < count; i++)
        {
            // Adding zero makes a minus zero plain.
            readings[i].Value = values[i] + 0.0;
        }

        return count;
    }

    private bool IsLikeRun(in Reading reading) =>
        _run.Count > 0 && reading.Clock == _run.Clock && reading.Minutes == _run.Minutes && reading.Mark == _run.Mark;

    // A run's second reading sets its strides. Any other that is out of step starts a new run.
    private void Turn(in Reading reading)
    {
        if (_run.Count == 1 && IsLikeRun(reading))
        {
            _run.Stride = reading.Time - _run.Time;
            _run.LineStride = reading.Line - _run.Line;
            _run.Count = 2;
            return;
        }

        if (_run.Count > 0)
        {
            _runs.Add(_run);
        }

        _run = new Run(reading.Time, 0, reading.Line, 0, 1, reading.Minutes, reading.Mark, reading.Clock);
    }

    private void AddChunk()
    {
        _chunks.Add(_chunk = new float[Math.Clamp(Count, SmallestChunk, LargestChunk)]);
        _inChunk = 0;
    }

    // The digits that a float drops are kept only for as long as the stream may be cumulative.
    private void Follow(in Reading reading)
    {
        double rise = (reading.Value - _last.Value) * Math.Sign(reading.Time - _last.Time);

        // Load rises and falls at random, so a branch on it would often be mispredicted.
        bool isSlight = rise > 0 & rise * 200 < reading.Value;
        Course = (Course.Rises + (rise > 0 ? 1 : 0), Course.SlightRises + (isSlight ? 1 : 0), Course.Falls + (rise < 0 ? 1 : 0));
        Risen += double.MaxNumber(rise, 0);
        (_last, Largest) = ((reading.Time, reading.Value), Math.Max(Largest, reading.Value));
        if (kind.Values is null && Course.Falls > 10 + (Course.Rises / 20))
        {
            _roundedOff = null;
        }
        else if (Math.Abs(reading.Value) > PreciseAbove)
        {
            KeepDigits(reading.Value);
        }
    }

    private void KeepDigits(double value)
    {
        _roundedOff ??= [];
        while (_roundedOff.Count < Count)
        {
            _roundedOff.Add(0);
        }

        _roundedOff.Add((float)(value - (float)value));
    }

    private record struct Run(int Time, int Stride, int Line, int LineStride, int Count, int Minutes, Mark Mark, Clock Clock)
    {
        public readonly bool HasTimesOf(in Run other) =>
            (Time, Stride, Count, Minutes, Clock) == (other.Time, other.Stride, other.Count, other.Minutes, other.Clock);

        public readonly void CopyTo(Span<Reading> readings)
        {
            for (int i = 0; i < Count; i++)
            {
                readings[i] = new Reading(Time + (i * Stride), Clock, Minutes, 0, Mark, Line + (i * LineStride));
            }
        }
    }
}
