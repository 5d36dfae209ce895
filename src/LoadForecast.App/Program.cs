using LoadForecast.App.Commands;

return await CommandLine.RunAsync(args);
