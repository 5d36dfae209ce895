using LoadForecast.DemandResponse.Baselines;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Models;
using LoadForecast.Portal.DemandResponse;

namespace LoadForecast.Portal.Tests;

public class WordsTests
{
    [Fact]
    public void Every_model_has_a_name_of_its_own_and_so_has_each_of_its_options()
    {
        Assert.All(Catalogue.All.Models, model => Assert.NotEqual(model.Id, ModelWords.Model(model.Id)));
        Assert.Distinct(Catalogue.All.Models.Select(model => ModelWords.Model(model.Id)));
        Assert.All(Catalogue.All.Models, model =>
            Assert.Distinct(model.Options.Select(option => ModelWords.Option(option.Name)))
        );
    }

    [Fact]
    public void Every_baseline_has_a_name_of_its_own()
    {
        Assert.All(BaselineMethod.All, method => Assert.NotEqual(method.Id, BaselineWords.Method(method.Id)));
        Assert.Distinct(BaselineMethod.All.Select(method => BaselineWords.Method(method.Id)));
    }
}
