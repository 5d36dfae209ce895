using LoadForecast.Core.Quality;

namespace LoadForecast.Core.Metering;

/// <summary>Adds readings as the decimals that they were sent as, so that 0.117 and 1.2 make 1.317.</summary>
public struct ReadingSum
{
    private decimal _sum;
    private float _errorCode;

    /// <summary>How many values were added.</summary>
    public int Count { get; private set; }

    public Mark Mark { get; private set; }

    /// <summary>An error code among the parts stays one, where a sum would hide it.</summary>
    public readonly float Kwh => _errorCode != 0 ? _errorCode : (float)(double)_sum;

    public void Add(float kwh, Mark mark = default)
    {
        Mark = new Mark(Mark.Remarks | mark.Remarks, Math.Max(Mark.RevisedAt, mark.RevisedAt));
        if (!float.IsNaN(kwh))
        {
            Count++;
            _sum += Math.Abs(kwh) < 1e6f ? (decimal)kwh : (decimal)(double)kwh;
            _errorCode = ErrorCode.Is(kwh) ? kwh : _errorCode;
        }
    }
}
