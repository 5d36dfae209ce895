# Answers of R's forecast package for the hourly series on standard input, as one "name values" line each.
suppressMessages(library(forecast))
load <- scan("stdin", quiet = TRUE)
say <- function(name, values) cat(name, format(values, digits = 12), "\n")

smoothed <- dshw(load, 24, 168, h = 24)
model <- smoothed$model
say("rates", c(model$alpha, model$beta, model$gamma, model$omega, model$phi))
say("start", c(model$l0, model$b0, 0, 0, head(model$s20, 24), head(model$s10, 168)))
say("dshw", smoothed$mean)
say("mse", model$mse)

seasonal <- Arima(load, order = c(1, 0, 1), seasonal = list(order = c(1, 1, 1), period = 24), method = "CSS")
say("coefficients", coef(seasonal))
say("variance", sum(residuals(seasonal)^2) / (length(load) - seasonal$n.cond))
say("sarima", forecast(seasonal, h = 24)$mean)
