# The same as aggregate.py, by actuar's aggregateDist (Panjer's recursion). Prints {"ms": [...], "values": [...]}.
# Usage: Rscript aggregate.R RATE CV LEVEL END SIZE, with the claims on standard input.
suppressMessages(library(actuar))

arguments <- as.list(setNames(as.numeric(commandArgs(trailingOnly = TRUE)), c("rate", "cv", "level", "end", "size")))
claims <- scan(file("stdin"), quiet = TRUE)

measures <- function(rate, cv, level, end, size) {
  step <- end / size
  cells <- floor(claims / step)
  shares <- claims / step - cells
  sums <- rowsum(c(1 - shares, shares), c(cells, cells + 1))
  masses <- numeric(max(cells) + 2)
  masses[as.numeric(rownames(sums)) + 1] <- sums / length(claims)
  # The recursion stops just beyond the level, and the mean gives the rest of the shortfall.
  cdf <- aggregateDist("recursive", model.freq = "negative binomial", model.sev = masses, size = 1 / cv^2,
                       prob = 1 / (1 + cv^2 * rate), maxit = size, tol = (1 - level) / 2)
  below <- cdf(knots(cdf))
  node <- sum(below < level)
  stopLoss <- rate * mean(claims) / step - sum(1 - below[seq_len(node)])
  step * c(node + 0.5 - (below[node + 1] - level) / (below[node + 1] - below[node]), node + stopLoss / (1 - level))
}

ms <- numeric()
while (length(ms) < 3 || (length(ms) < 51 && sum(ms) < 500)) {
  start <- Sys.time()
  values <- do.call(measures, arguments)
  ms <- c(ms, 1000 * as.numeric(Sys.time() - start, units = "secs"))
}
numbers <- function(x) paste(sprintf("%.17g", x), collapse = ",")
cat(sprintf('{"ms":[%s],"values":[%s]}\n', numbers(ms[-1]), numbers(values)))
