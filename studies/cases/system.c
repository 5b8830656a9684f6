#include "cases/system.h"

const Option system_options[] = {
    {.name = "problem",
     .placeholder = "NAME[:N]",
     .help = "a problem from those below, with N points, or N pixels a side [128]"},
    {.name = "image",
     .placeholder = "FILE",
     .help = "a PNG or PGM picture in place of the phantom; it keeps its size unless N is given"},
    {.name = "matrix",
     .placeholder = "FILE",
     .help = "your own A: .mtx, .npy, .npz, .mat, Octave's or PETSc's file, or a table; FILE:NAME "
             "picks a variable"},
    {.name = "rhs", .placeholder = "FILE", .help = "its b [A times the exact solution]"},
    {.name = "exact",
     .placeholder = "FILE",
     .help = "its exact solution [without --rhs, half a sine wave]"},
    {.name = "noise",
     .placeholder = "LEVEL",
     .help = "add white noise e to b, with |e| = LEVEL |b|"},
    {.name = "seed", .placeholder = "N", .fallback = "1", .help = "of the noise"},
    {0}};

static PetscErrorCode invent_solution(Run *run, Vec exact) {
  PetscInt n;
  PetscCall(VecGetSize(exact, &n));
  double *values = run_allocate(run, (size_t)n, sizeof *values);
  for (PetscInt i = 0; i < n; i++) values[i] = sin(M_PI * (i + 0.5) / n);
  run_warn(run, "there is no --rhs or --exact, so b is A times half a sine wave");
  return IbsVecFill(exact, values);
}

static PetscErrorCode read_files(Run *run, System *s) {
  const char *path = option_text(run, "matrix"), *rhs = option_text(run, "rhs"),
             *exact = option_text(run, "exact");
  s->name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  if (strchr("=+-@", *s->name)) s->name = run_format(run, "./%s", s->name); /* not a formula */
  if (strchr(s->name, '"') && strchr(s->name, ',')) s->name = "matrix"; /* gnuplot would split it */
  BLAME("--matrix", IbsMatRead(run->comm, path, &s->A));
  PetscCall(MatCreateVecs(s->A, exact || !rhs ? &s->exact : NULL, rhs ? &s->b : NULL));
  if (rhs) BLAME("--rhs", IbsVecRead(rhs, s->b));
  if (exact) BLAME("--exact", IbsVecRead(exact, s->exact));
  if (!rhs && !exact) PetscCall(invent_solution(run, s->exact));
  return 0;
}

PetscErrorCode system_read(Run *run, const char *problem, System *s) {
  static const char *const others[] = {
      "matrix", "rhs",         "exact",  "kernel", "define-kernel", "dx",       "domain",
      "body",   "scale",       "angle",  "shift",  "open",          "closed",   "spacing",
      "points", "keep-points", "smooth", "source", "operator",      "own-side", NULL};
  *s = (System){.name = problem || !option_given(run, "image") ? problem : "blur"};
  PetscCall(option_excludes(run, "image", others));
  PetscCall(option_excludes(run, "problem", others));
  PetscCall(option_excludes(run, "matrix", others + 3));
  REQUIRE(option_given(run, "matrix") || !(option_given(run, "rhs") || option_given(run, "exact")),
          "--rhs and --exact belong to a --matrix; give one");
  if (images_names_problem(s->name)) {
    PetscCall(images_read(run, s->name, &s->imaging, &s->A, &s->exact));
  } else if (s->name) {
    REQUIRE(!option_given(run, "image"), "--image belongs to blur or tomo, and not to %s", s->name);
    BLAME("--problem", IbsClassicCreate(run->comm, s->name, &s->A, &s->exact));
  }
  if (option_given(run, "matrix")) PetscCall(read_files(run, s));
  if (s->A && !s->b) {
    PetscCall(MatCreateVecs(s->A, NULL, &s->b));
    PetscCall(MatMult(s->A, s->exact, s->b));
  }
  return 0;
}

PetscErrorCode system_destroy(System *system) {
  PetscCall(MatDestroy(&system->A));
  PetscCall(VecDestroy(&system->b));
  return VecDestroy(&system->exact);
}

static PetscErrorCode read_levels(Run *run, bool several, Noise *noise) {
  const char *name = noise->added ? "noise" : "assume-noise";
  if (several && noise->added)
    noise->levels = PetscMax(split(run, option_text(run, name)).count, 1);
  noise->level = run_allocate(run, (size_t)noise->levels, sizeof *noise->level);
  PetscCall(option_numbers(run, name, noise->levels, noise->level));
  for (int i = 0; i < noise->levels; i++) {
    const double level = noise->level[i];
    REQUIRE(level >= 0 && level <= 1e3,
            "--%s: %g is out of range; give a share of |b|, such as 0.01", name, level);
    for (int j = 0; j < i; j++)
      REQUIRE(noise->level[j] != level, "--%s: %g is listed twice", name, level);
  }
  return 0;
}

PetscErrorCode noise_read(Run *run, bool several, Noise *noise) {
  enum { MOST_SEEDS = 10000 };
  *noise = (Noise){.levels = 1, .added = option_given(run, "noise"), .seeds = 1};
  PetscCall(option_excludes(run, "noise", (const char *[]){"assume-noise", NULL}));
  PetscCall(read_levels(run, several, noise));
  REQUIRE(noise->added || !option_given(run, "seeds"),
          "--seeds repeats the draw of the noise, so give a --noise too");
  PetscCall(option_integer(run, "seeds", 1, MOST_SEEDS, &noise->seeds));
  return option_integer(run, "seed", 0, PETSC_MAX_INT - (noise->seeds - 1), &noise->seed);
}
