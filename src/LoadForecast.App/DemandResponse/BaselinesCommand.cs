using System.CommandLine;
using LoadForecast.App.Terminal;
using LoadForecast.Core.Options;
using LoadForecast.DemandResponse.Baselines;

namespace LoadForecast.App.DemandResponse;

internal sealed class BaselinesCommand : Command
{
    public BaselinesCommand()
        : base(
            "baselines",
            "Lists the baseline methods with their settings. The markets' presets have not been checked against their rule books.\nExample: loadforecast baselines"
        ) =>
        SetAction(_ =>
        {
            foreach (BaselineMethod method in BaselineMethod.All)
            {
                Print($"{method.Id}, version {method.Version}: {method.Summary}", method.Options);
            }

            Print("The placebo test", BaselineSettings.PlaceboOptions);
        });

    private static void Print(string heading, IEnumerable<OptionSpec> options)
    {
        Console.WriteLine(heading);
        TextTable.Print(
            ["Setting", "Default", "Meaning"],
            options.Select(option => new[] { option.Name, option.Default, option.Help })
        );
    }
}
