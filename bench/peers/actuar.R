# Times one piece of work in actuar, and prints {"ms": [...], "values": [...]}.
# Usage: Rscript actuar.R lomax|exponentials|erlang
suppressMessages(library(actuar))

work <- list(
  # Pollaczek-Khinchine by Panjer's recursion. The ladder heights of Lomax(2.5, 1.5) claims are Lomax(1.5, 1.5).
  lomax = list(runs = 3, curve = function() {
    step <- 0.002
    heights <- discretize(ppareto(x, 1.5, 1.5), from = 0, to = 100 + 2 * step, step = step, method = "rounding")
    cdf <- suppressWarnings(aggregateDist("recursive", model.freq = "geometric", model.sev = heights,
                                          prob = 0.1 / 1.1, x.scale = step, maxit = length(heights), tol = 1e-12))
    points <- knots(cdf)
    approx(c(0, points + step / 2), c(1 / 1.1, 1 - cdf(points)), seq(0, 100, length.out = 1000))$y
  }),
  exponentials = list(runs = 41, curve = function() {
    ruin(claims = "exponential", par.claims = list(rate = c(0.5, 2, 10), weights = c(0.3, 0.5, 0.2)),
         wait = "exponential", par.wait = list(rate = 1), premium.rate = 1)(seq(0, 100, length.out = 1000))
  }),
  # Time is scaled to a premium rate of 1, since actuar 3.3-2 is wrong for renewal arrivals at any other.
  erlang = list(runs = 15, curve = function() {
    ruin(claims = "Erlang", par.claims = list(shape = 20, rate = 20), wait = "Erlang",
         par.wait = list(shape = 5, rate = 5 / 1.2), premium.rate = 1, maxit = 2000)(seq(0, 20, length.out = 1000))
  })
)[[commandArgs(trailingOnly = TRUE)]]

if (work$runs > 3) invisible(work$curve())
ms <- numeric(work$runs)
for (run in seq_along(ms)) {
  start <- Sys.time()
  values <- work$curve()
  ms[run] <- 1000 * as.numeric(Sys.time() - start, units = "secs")
}
numbers <- function(x) paste(sprintf("%.17g", x), collapse = ",")
cat(sprintf('{"ms":[%s],"values":[%s]}\n', numbers(ms), numbers(values)))
