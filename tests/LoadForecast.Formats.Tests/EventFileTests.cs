using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Time;
using LoadForecast.Formats.Context;
using LoadForecast.Formats.Interpretation;
using NodaTime;

namespace LoadForecast.Formats.Tests;

public class EventFileTests
{
    [Theory]
    [InlineData("start,end,price\n2024-07-18T22:00:00Z,2024-07-19T01:00:00Z,high", "high")]
    [InlineData("Start;End\n18.07.2024 23:00;19.07.2024 02:00", "")]
    [InlineData("Date,Start time,End time,Name\n18/07/2024,23:00,02:00,Heat wave", "Heat wave")]
    [InlineData("start,end,note\n2024-07-18 23:00,2024-07-19 02:00,\"Heat\r\nwave\"", "Heat wave")]
    [InlineData("start,duration\n2024-07-18 23:00,180", "")]
    public void An_event_is_read_however_its_times_are_written(string text, string label) =>
        Assert.Equal(
            new EventTime(Instant.FromUtc(2024, 7, 18, 22, 0), Instant.FromUtc(2024, 7, 19, 1, 0), label),
            Assert.Single(Events(text))
        );

    [Theory]
    [InlineData("start\n2024-07-18 23:00", "line 2, column start: the event needs a date, a start time and an end time")]
    [InlineData("start,end\n2024-07-18 14:00,2024-07-18 16:00\n2024-07-19 14:00,soon", "line 3, column end")]
    [InlineData("Date,Start time,End time\n18/07/2024,19:00,17:00", "2024-07-18 19:00 would run to 17:00 on the next day")]
    [InlineData("start,end\n", "has no events")]
    public void A_faulty_list_is_refused_with_the_place(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Events(text)).Message);

    private static IReadOnlyList<EventTime> Events(string text) =>
        EventFile.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(text)),
            new FileReport("events.csv", new ReadingOptions { TimeZone = "Europe/London" })
        );
}
