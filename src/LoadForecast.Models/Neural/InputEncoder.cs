using LoadForecast.Core.Time;
using LoadForecast.Models.Features;

namespace LoadForecast.Models.Neural;

/// <summary>What a network is shown at each step of its window, and what its output stands for.</summary>
internal abstract class InputEncoder
{
    public abstract Scaling Scaling { get; }

    public abstract int Numbers { get; }

    /// <summary>How many categories are on at each step.</summary>
    public virtual int Lookups => 0;

    /// <summary>Whether a step's inputs come from before its day, so that a day is forecast in one go.</summary>
    public virtual bool WholeDays => false;

    /// <summary>Whether the output is load through <see cref="Compression"/>, rather than scaled load as it is.</summary>
    public virtual bool CompressesLoad => false;

    public virtual bool UsesTemperature => false;

    public virtual int Categories(LocalCalendar calendar) => 0;

    /// <summary>How many steps back one step's inputs reach.</summary>
    public abstract int Memory(LocalCalendar calendar);

    /// <summary>The inputs from which the load at <paramref name="step"/> is forecast. They hold no reading from that step on.</summary>
    public abstract void Encode(LoadView view, int step, Span<float> numbers, Span<int> categories);
}
