using LoadForecast.Core.Time;
using LoadForecast.Models.Features;
using LoadForecast.Models.Neural;

namespace LoadForecast.Models.Families.Recurrent;

/// <summary>The papers' inputs: the previous reading and, for Kong and Han, its slot, weekday and holiday mark, each one-hot.</summary>
/// <remarks>Han marks weekends as holidays too. Here only the weekday tells them apart.</remarks>
internal sealed class PublishedInputs(bool withCalendar) : InputEncoder
{
    private const int Weekdays = 7;

    /// <summary>Kong and Han scale to the range of the readings. Shi does not say.</summary>
    public override Scaling Scaling => withCalendar ? Scaling.MinMax : Scaling.Standard;

    public override int Numbers => 1;

    public override int Lookups => withCalendar ? 3 : 0;

    public override int Categories(LocalCalendar calendar) => withCalendar ? calendar.StepsPerDay + Weekdays + 2 : 0;

    public override int Memory(LocalCalendar calendar) => 1;

    public override void Encode(LoadView view, int step, Span<float> numbers, Span<int> categories)
    {
        numbers[0] = view.Filled(step - 1);
        if (withCalendar)
        {
            LocalStep previous = view.Calendar[step - 1];
            categories[0] = previous.Slot;
            categories[1] = view.Calendar.StepsPerDay + previous.Weekday;
            categories[2] = view.Calendar.StepsPerDay + Weekdays + (previous.IsHoliday ? 1 : 0);
        }
    }
}
