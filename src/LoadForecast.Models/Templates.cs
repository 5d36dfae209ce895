using LoadForecast.Forecasting.Contract;

namespace LoadForecast.Models;

/// <summary>The comparisons that the run form offers ready-made: the recommended one first, and then each paper's.</summary>
internal static class Templates
{
    private static readonly TemplateEntry Baseline = new(ModelCatalogue.Baseline);

    public static readonly RunTemplate[] All =
    [
        new(
            "recommended",
            "Recommended",
            "Finds and blends the models that suit your data. A plain average shows what that is worth.",
            Horizon: null,
            [new(ModelCatalogue.Default), Baseline]
        ),
        new(
            "quick",
            "Quick look",
            "Two simple rules and light boosted trees, for a first idea of how hard your load is to forecast.",
            Horizon: null,
            [new("gbm", "trees=100", "samples=200000"), new("last-week"), Baseline]
        ),
        new(
            "kong",
            "LSTM against classical methods",
            "Does an LSTM for each home beat the classical methods, and how far should it look back? After Kong.",
            Horizon.Next,
            [
                new("lstm", "lookback=2,6,12"),
                new("bpnn-t", "lookback=2,6,12"),
                new("bpnn-d", "days=1,2,3"),
                new("knn", "lookback=2,6,12"),
                new("elm", "lookback=2,6,12"),
                new("is-hf"),
                new("empirical-mean"),
                new("mape-min"),
                Baseline,
            ]
        )
        {
            IsOfPaper = true,
        },
        new(
            "shi",
            "Pooling meters",
            "Do meters that share a network in pools of ten beat single meters, and does depth help? After Shi.",
            Horizon.Next,
            [
                new("pooled-lstm", "pool_size=10", "layers=2,3,4,5"),
                new("pooled-lstm", "grouping=single"),
                new("rnn"),
                new("svr"),
                new("arima"),
                Baseline,
            ]
        )
        {
            IsOfPaper = true,
        },
        new(
            "han-clusters",
            "Clustering meters",
            "Do clusters of similar meters beat random pools, and how many clusters are best? After Han.",
            Horizon.Next,
            [new("cluster-lstm", "clusters=2,3,5,8"), new("cluster-lstm", "grouping=random", "pool_size=16"), Baseline]
        )
        {
            IsOfPaper = true,
        },
        new(
            "han-online",
            "Correcting by recent errors",
            "Does correcting a network by its latest errors help, and how fast should it follow them? After Han.",
            Horizon.Next,
            [new("online-lstm", "eta=0.001,0.01,0.1"), new("online-lstm", "online=false"), Baseline]
        )
        {
            IsOfPaper = true,
        },
        new(
            "chen",
            "Residual networks",
            "For smooth load: do residual blocks help, and how much does a wrong weather forecast hurt? After Chen.",
            Horizon.Day,
            [new("resnet-plus", "stress_test=true", "structure=basic,resnet,plus"), Baseline]
        )
        {
            IsOfPaper = true,
        },
        new(
            "ryu",
            "Deep against shallow networks",
            "For buildings: does a deep perceptron beat a shallow one, Holt-Winters and seasonal ARIMA? After Ryu.",
            Horizon.Day,
            [new("dnn", "init=relu,rbm"), new("snn"), new("dshw"), new("sarima"), Baseline]
        )
        {
            IsOfPaper = true,
        },
    ];
}
