using System.Numerics.Tensors;

namespace LoadForecast.DemandResponse.Targeting;

/// <summary>Looks for the fewest customers who can be counted on to reach a target on days to come.</summary>
public sealed class Selector
{
    private const int MostCurvePoints = 500;

    private readonly Offer[] _required;
    private readonly Offer[] _free;
    private readonly int _days;
    private readonly double _confidence;

    /// <param name="required">Meters that are in, whatever they offer.</param>
    /// <param name="barred">Meters that stay out.</param>
    public Selector(
        IReadOnlyList<Offer> offers,
        double confidence,
        IReadOnlySet<string>? required = null,
        IReadOnlySet<string>? barred = null
    )
    {
        Offer[] allowed = [.. offers.Where(offer => barred?.Contains(offer.MeterId) != true)];
        _required = [.. allowed.Where(offer => required?.Contains(offer.MeterId) == true)];
        _free = [.. allowed.Except(_required).Where(offer => offer is { IsEligible: true, Mean: > 0 })];
        _days = offers is [var first, ..] ? first.Kw.Length : 1;
        _confidence = confidence;
    }

    public Selection Select(double? targetKw)
    {
        var search = new SetSearch(_required, _free, _days, _confidence);
        float[] margins = SafetyMargins.BySize(_required, _free, _days, _confidence);
        CurvePoint[] curve =
        [
            .. search.Curve.Zip(margins, (point, margin) => point with { FirmKw = point.FirmKw * (1 - margin) }),
        ];

        Offer[] chosen = [];
        if (targetKw is { } target)
        {
            int size = Array.FindIndex(curve, point => FirmLevel.Reaches(point.FirmKw, target));
            chosen = search.BestOf(size < 0 ? _free.Length : size);

            // Swaps fit a set closer still to the past. That takes many days, and a size that needs no margin.
            if (size > 0 && _days >= Selection.AmpleDays)
            {
                chosen = search.Shrunk(chosen, target, fewest: margins.AsSpan(..size).LastIndexOfAnyExcept(0) + 1);
            }
        }

        Offer[] all = [.. _required, .. chosen];
        float[] daily = search.DailyKw(chosen);
        float firm = FirmLevel.Of(daily, _confidence) * (1 - margins[chosen.Length]);
        curve[chosen.Length] = new CurvePoint(all.Length, firm, TensorPrimitives.Average<float>(daily));
        int stride = 1 + (curve.Length / MostCurvePoints);
        return new Selection(
            [.. all.Select(offer => offer.MeterId)],
            _required.Length,
            _confidence,
            firm,
            daily,
            targetKw is { } kw ? RecordOf(all, daily, firm, kw) : null,
            [.. curve.Where((_, size) => size % stride == 0 || size == chosen.Length || size == _free.Length)],
            margins[chosen.Length]
        );
    }

    private static TargetRecord RecordOf(Offer[] set, float[] dailyKw, float firmKw, double target) =>
        new(
            target,
            FirmLevel.Reaches(firmKw, target),
            (double)dailyKw.Count(kw => FirmLevel.Reaches(kw, target)) / dailyKw.Length,
            Knapsack.ChanceIfIndependent(set, target)
        );
}
