namespace LoadForecast.Core.Tests;

public class WorkTests
{
    [Fact]
    public void Maps_within_maps_keep_their_order_and_stay_within_the_threads()
    {
        (int running, int most) = (0, 0);
        int Leaf(int value)
        {
            int now = Interlocked.Increment(ref running);
            InterlockedMax(ref most, now);
            Thread.Sleep(1);
            Interlocked.Decrement(ref running);
            return value;
        }

        int[][] results = new Work(3).Map([1, 20, 5, 0], (count, inner) =>
            inner.Map([.. Enumerable.Range(0, count)], (value, _) => Leaf(value))
        );

        Assert.Equal([1, 20, 5, 0], results.Select(values => values.Length));
        Assert.Equal(Enumerable.Range(0, 20), results[1]);
        Assert.InRange(most, 1, 3);
    }

    [Fact]
    public void One_item_can_use_the_threads_that_the_others_leave()
    {
        using var together = new Barrier(2);

        bool[][] met = new Work(2).Map([2, 0], (count, inner) =>
            inner.Map(new int[count], (_, _) => together.SignalAndWait(TimeSpan.FromMinutes(1), inner.Cancellation))
        );

        Assert.Equal([true, true], met[0]);
    }

    [Fact]
    public void A_failure_comes_out_as_it_was_thrown_and_leaves_the_threads_usable()
    {
        var work = new Work(2);

        Assert.Throws<InputException>(() =>
            work.Map([1, 2, 3], (value, _) => value == 2 ? throw new InputException("No.") : value)
        );
        Assert.Equal([2, 4], work.Map([1, 2], (value, _) => 2 * value));
    }

    private static void InterlockedMax(ref int most, int value)
    {
        for (int seen = most; value > seen; seen = most)
        {
            Interlocked.CompareExchange(ref most, value, seen);
        }
    }
}
