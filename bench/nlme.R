# Print nlme's mean coefficients for paths that level off, and its least time. Arguments: a CSV file, seconds.
library(nlme)
arguments <- commandArgs(trailingOnly = TRUE)
readings <- read.csv(arguments[1])

now <- function() as.numeric(Sys.time())
best <- Inf
deadline <- now() + as.numeric(arguments[2])
for (run in 1:1000) {
  start <- now()
  fit <- nlme(value ~ -exp(a) * expm1(-exp(b) * time), readings, a + b ~ 1, a + b ~ 1 | unit, start = c(1.5, 0))
  best <- min(best, now() - start)
  if (run > 1 && now() > deadline) break
}
cat(sprintf("%.17g", c(fixef(fit), best)))
