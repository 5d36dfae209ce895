using LoadForecast.Core.Readings;

namespace LoadForecast.Forecasting.Response;

/// <summary>How large a response's errors are and how long they last, in its load's standard deviations.</summary>
/// <param name="Variance">Of the errors. The next four are its parts that last for no time, an hour, four hours and over a day.</param>
/// <param name="Sun">The spread of the sun's part of the load, and likewise <paramref name="Wind"/>.</param>
public readonly record struct ResponseErrors(
    float Variance,
    float Noise,
    float Hour,
    float Hours,
    float Day,
    float Sun,
    float Wind
)
{
    internal static readonly float[] LastingHours = [0, 1, 4, 30];

    private static readonly int[] HoursApart = [1, 2, 3, 4, 8, 12, 24, 48, 96];

    /// <summary>Splits the variance so that its parts match how much the errors change over hours and days, by multiplicative updates.</summary>
    internal static ResponseErrors Of(Series errors, float variance, int stepsPerHour, float sun, float wind)
    {
        float limit = 3 * MathF.Sqrt(variance);
        errors = errors.Map((_, error) => Math.Clamp(error, -limit, limit));
        float[][] shares =
        [
            .. from lag in HoursApart.Select(hours => hours * stepsPerHour).Append(1).Append(2).Distinct()
            let change = errors.Map((step, error) => MathF.Pow(error - errors[step - lag], 2) / 2).Mean()
            where change > 0
            select LastingHours.Select(lasting => Faded((float)lag / stepsPerHour, lasting) / change).ToArray(),
        ];
        float[] parts = [.. LastingHours.Select(_ => variance / LastingHours.Length)];
        for (int round = 0; round < 200 && shares is not []; round++)
        {
            float[] matched = [.. shares.Select(lag => lag.Zip(parts, (share, part) => share * part).Sum())];
            parts =
            [
                .. parts.Select(
                    (part, i) =>
                        Math.Max(
                            1e-9f,
                            part * shares.Sum(lag => lag[i]) / shares.Zip(matched, (lag, match) => lag[i] * match).Sum()
                        )
                ),
            ];
        }

        return new ResponseErrors(variance, parts[0], parts[1], parts[2], parts[3], sun, wind);
    }

    private static float Faded(float hours, float lasting) => 1 - MathF.Exp(-hours / lasting);
}
