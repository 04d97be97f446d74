// Plain simulation of ruin by a horizon, from claim to claim. Prints {"ms": [...], "values": [...], "claims": n}.
// Usage: simulate SURPLUS PREMIUM RATE HORIZON PATHS [< claims]
// With PATHS above 0 the claims are Lomax(2.5, 1.5). With 0 they are drawn from the amounts on standard input, until
// the 95% interval is within 1%.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RUNS = 3, MOST_AMOUNTS = 1 << 20 };

static uint64_t state = 1;
static double amounts[MOST_AMOUNTS];

// A counter, mixed by one wide multiplication.
static inline uint64_t next_bits(void) {
  state += 0xa0761d6478bd642fULL;
  __uint128_t product = (__uint128_t)state * (state ^ 0xe7037ed1a0b428dbULL);
  return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

static inline double next_exponential(void) { return -log((double)(int64_t)((next_bits() >> 11) + 1) * 0x1p-53); }

static double now_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(int count, char **words) {
  if (count != 6) return 2;
  const double surplus = atof(words[1]), premium = atof(words[2]), rate = atof(words[3]), horizon = atof(words[4]);
  const long fixed_paths = atol(words[5]);
  uint64_t listed = 0;
  while (!fixed_paths && listed < MOST_AMOUNTS && scanf("%lf", &amounts[listed]) == 1) listed++;

  // Time is counted in mean waits, which takes a division out of the loop.
  const double per_wait = premium / rate, end = horizon * rate;
  double probability = 0;
  long claims = 0;
  printf("{\"ms\":[");
  for (int run = 0; run < RUNS; run++) {
    const double start = now_ms();
    long paths = 0, ruined = 0;
    claims = 0;
    while (fixed_paths ? paths < fixed_paths : ruined < 100 || ruined < 196 * 196 * (1 - (double)ruined / paths)) {
      double total = 0;
      for (double time = next_exponential(); time <= end; time += next_exponential()) {
        total += listed ? amounts[((next_bits() >> 32) * listed) >> 32] : 1.5 * (exp(0.4 * next_exponential()) - 1);
        claims++;
        if (total > surplus + per_wait * time) {
          ruined++;
          break;
        }
      }
      paths++;
    }
    probability = (double)ruined / paths;
    printf("%s%.3f", run ? "," : "", now_ms() - start);
  }
  printf("],\"values\":[%.17g],\"claims\":%ld}\n", probability, claims);
  return 0;
}
