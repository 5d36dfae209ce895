using System.Numerics.Tensors;

namespace LoadForecast.Forecasting.Generation;

/// <summary>Sizes panels by least squares: by how much the net load falls as the yield rises.</summary>
internal static class SunSlope
{
    /// <summary>
    /// Compares hours of the same routine, under different skies. Lights and heating also follow the sun, by up to 17 standard errors
    /// in real buildings. So without export, only a slope beyond that, on measured radiation, is taken for panels.
    /// </summary>
    public static Roof? WithinRoutine(NetHour[] day, bool exports)
    {
        if (day is not [{ Light.Sky: var sky }, ..] || sky > (exports ? Sky.CloudCover : Sky.Radiation))
        {
            return null;
        }

        NetHour[][] routines = [.. day.GroupBy(hour => hour.Routine, (_, hours) => hours.ToArray())];
        float[] Column(Func<NetHour, float> value) => [.. routines.SelectMany(hours => Centred(hours, value))];
        return Fit(Column(hour => hour.Kw), Column(hour => hour.Yield), routines.Length, standardErrors: exports ? 6 : 20, sky);
    }

    /// <summary>Compares all hours, once what the wind explains is taken out. With a turbine, the night shows no standby load.</summary>
    public static Roof? BesideWind(NetHour[] hours)
    {
        NetHour[] windy = [.. hours.Where(hour => !float.IsNaN(hour.WindMs))];
        hours = 2 * windy.Length > hours.Length ? windy : hours;
        if (hours is [])
        {
            return null;
        }

        float[] net = Centred(hours, hour => hour.Kw);
        float[] yield = Centred(hours, hour => hour.Yield);
        if (hours == windy)
        {
            // A turbine's curve is an S. It is placed by the mean speed, because the height of the measurement is not known.
            float mean = windy.Average(hour => hour.WindMs);
            float[] speed = Centred(windy, hour => hour.WindMs);
            float[] curve = Centred(windy, hour => 1 / (1 + MathF.Exp(5 - (4 * hour.WindMs / mean))));
            Array.ForEach([curve, net, yield], column => TakeOut(speed, column));
            Array.ForEach([net, yield], column => TakeOut(curve, column));
        }

        return Fit(net, yield, fitted: 3, standardErrors: 6, hours[0].Light.Sky);
    }

    private static Roof? Fit(float[] net, float[] yield, int fitted, float standardErrors, Sky sky)
    {
        // Over less than two days, a slope may be anything.
        int freedom = net.Length - fitted - 1;
        float kw = -TakeOut(yield, net);
        float error = TensorPrimitives.Norm(net) / TensorPrimitives.Norm(yield) / MathF.Sqrt(freedom);
        return freedom >= 48 && kw > standardErrors * error ? new Roof(kw, Facing.Equator, sky) : null;
    }

    /// <summary>Leaves in the column what the input does not explain, and returns the slope.</summary>
    private static float TakeOut(float[] input, float[] column)
    {
        if (TensorPrimitives.SumOfSquares(input) is not (> 0 and var spread))
        {
            return 0;
        }

        float slope = TensorPrimitives.Dot(input, column) / spread;
        TensorPrimitives.MultiplyAdd(input, -slope, column, column);
        return slope;
    }

    private static float[] Centred(NetHour[] hours, Func<NetHour, float> value)
    {
        float[] values = [.. hours.Select(value)];
        TensorPrimitives.Subtract(values, values.Average(), values);
        return values;
    }
}
