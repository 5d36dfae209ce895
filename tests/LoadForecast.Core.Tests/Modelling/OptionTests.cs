using LoadForecast.Core.Options;
using LoadForecast.Core.Time;
using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Core.Tests.Modelling;

public class OptionTests
{
    private static readonly OptionSpec<int> Depth = OptionSpec.Integer("depth", 2, 1, 8, "Layers.").With(2, paper: 5);
    private static readonly ModelDescriptor Model = new("deep", "A model.", [Horizon.Next], learns: true, Depth);

    [Theory]
    [InlineData("", 2)]
    [InlineData("preset=paper", 5)]
    [InlineData("depth=3 preset=PAPER", 3)]
    public void A_setting_beats_the_preset_which_beats_the_default(string settings, int depth) =>
        Assert.Equal(depth, Model.Resolve(Synthetic.Settings(settings)).Get(Depth));

    [Theory]
    [InlineData("depth=9", "a whole number from 1 to 8")]
    [InlineData("depth=2.5", "a whole number from 1 to 8")]
    [InlineData("eta=NaN", "a number from 0 to 1, or auto")]
    [InlineData("online=yes", "true or false")]
    [InlineData("grouping=pairs", "one of single, random")]
    [InlineData("dept=2", "Its options are depth, ")]
    public void A_wrong_setting_is_refused_with_what_is_allowed(string settings, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<InputException>(() => Model.Resolve(Synthetic.Settings(settings))).Message);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 1)]
    [InlineData(36, 72)]
    public void A_delay_hides_every_interval_that_had_not_ended(double hours, int steps) =>
        Assert.Equal(steps, new ForecastSpec(Horizon.Day, hours).DelaySteps(new TimeGrid(30)));
}
