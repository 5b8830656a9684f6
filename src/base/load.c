/* The free cores are our own processor time, plus the idle time of the cores that we may run on,
 * over the time that has passed. Linux counts the idle time in /proc/stat. */
#include "base/load.h"

#include <ctype.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* In seconds: eight ticks of the idle time. */
static const double shortest_interval = 0.08;

typedef struct {
  double wall, available; /* in seconds, from any origin */
} Reading;

static Reading last;

static double seconds_on(clockid_t clock) {
  struct timespec now = {0};
  clock_gettime(clock, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* After "cpuN" come the ticks spent as user, nice, system, idle, and idle awaiting a disk. */
static double idle_ticks(char *columns) {
  double ticks[5];
  for (int i = 0; i < 5; i++) ticks[i] = (double)strtoll(columns, &columns, 10);
  return ticks[3] + ticks[4];
}

/* NaN where there is no such file, or where a sandbox fills it with zeros. */
static double idle_seconds(void) {
  cpu_set_t allowed;
  double ticks = 0;
  char line[256];
  FILE *file = sched_getaffinity(0, sizeof allowed, &allowed) ? NULL : fopen("/proc/stat", "re");
  if (!file) return NAN;
  while (fgets(line, sizeof line, file) && strncmp(line, "cpu", 3) == 0) {
    if (!isdigit((unsigned char)line[3])) continue; /* the sum over all cores */
    char *columns;
    const long core = strtol(line + 3, &columns, 10);
    if (core < CPU_SETSIZE && CPU_ISSET(core, &allowed)) ticks += idle_ticks(columns);
  }
  (void)fclose(file);
  return ticks > 0 ? ticks / (double)sysconf(_SC_CLK_TCK) : NAN;
}

static Reading take_reading(void) {
  return (Reading){.wall = seconds_on(CLOCK_MONOTONIC),
                   .available = seconds_on(CLOCK_PROCESS_CPUTIME_ID) + idle_seconds()};
}

/* MPI's start then serves as the first interval, so the load is known before any work begins. */
__attribute__((constructor)) static void take_first_reading(void) {
  last = take_reading();
}

double ibs_load_free_cores(void) {
  if (seconds_on(CLOCK_MONOTONIC) < last.wall + shortest_interval) return NAN;
  const Reading before = last;
  last = take_reading();
  return (last.available - before.available) / (last.wall - before.wall);
}
