using LoadForecast.Core;

namespace LoadForecast.Platform.Quotas;

/// <summary>The most that a tenant may have. Null is no limit. Lowering one never removes anything.</summary>
/// <param name="Users">Those who are not disabled, and open invitations.</param>
/// <param name="Jobs">How many run at once. Others wait. Live forecasts are not counted, so training cannot make them late.</param>
public sealed record Quota(int? Meters = null, int? Megabytes = null, int? Users = null, int? Jobs = null)
{
    public const string Remedy = "or ask the platform admin to raise it";

    public Quota Checked() =>
        Meters < 1 || Megabytes < 1 || Users < 1 || Jobs < 1
            ? throw new InputException("A quota is a whole number from 1. Leave it blank for no limit.")
            : this;

    public override string ToString() =>
        $"meters {Words(Meters)}, megabytes {Words(Megabytes)}, users {Words(Users)}, jobs at once {Words(Jobs)}";

    private static string Words(int? most) => most is null ? "unlimited" : $"{most:N0}";
}

/// <summary>What a tenant has of each thing that a <see cref="Quota"/> limits.</summary>
public sealed record Usage(int Meters, long Bytes, int Users, int Jobs)
{
    public const int BytesInMegabyte = 1 << 20;
}
