# Print survreg's Weibull shape and scale, and its least time. Arguments: a file of doubles, rows, seconds.
# The file has the times and then the failures.
library(survival)
arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.numeric(arguments[2])
values <- readBin(arguments[1], "double", file.size(arguments[1]) / 8)
times <- values[1:rows]
failed <- values[rows + 1:rows]

now <- function() as.numeric(Sys.time())
invisible(survreg(Surv(c(1, 2, 4)) ~ 1))  # The first call loads code.
best <- Inf
deadline <- now() + as.numeric(arguments[3])
while (now() < deadline || best == Inf) {
  start <- now()
  fit <- survreg(Surv(times, failed) ~ 1, dist = "weibull")
  best <- min(best, now() - start)
}
cat(sprintf("%.17g", c(1 / fit$scale, exp(coef(fit)[1]), best)))
