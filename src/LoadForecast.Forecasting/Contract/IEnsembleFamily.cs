using LoadForecast.Core;
using LoadForecast.Forecasting.Training;

namespace LoadForecast.Forecasting.Contract;

/// <summary>A family whose members can be fitted apart, and so as jobs of their own.</summary>
public interface IEnsembleFamily : IModelFamily
{
    IEnsembleFit Begin(FitRequest request);
}

/// <summary>One group's fit, in steps. Each step's result is bytes, which later steps find by its name. Several threads may use it at once.</summary>
public interface IEnsembleFit
{
    /// <summary>The steps that can be taken next, side by side. None once it can finish.</summary>
    IReadOnlyList<MemberFit> Awaited(IFittedMembers done);

    byte[] Fit(string member, IFittedMembers done, Work work);

    HoldoutFit Finish(IFittedMembers done);
}

public interface IFittedMembers
{
    bool Has(string member);

    byte[] Of(string member);
}

/// <param name="Entry">The model that it fits, if it fits one.</param>
/// <param name="Seconds">What it is expected to take on one core.</param>
public sealed record MemberFit(string Name, Entry? Entry, double Seconds);
