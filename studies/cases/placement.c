#include "cases/placement.h"

const Option placement_options[] = {
    {.name = "scale", .placeholder = "S", .help = "scale the body before it,", .repeatable = true},
    {.name = "angle", .placeholder = "DEG", .help = "then turn it clockwise,", .repeatable = true},
    {.name = "axis",
     .placeholder = "X,Y,Z",
     .help = "in 3-D as seen from this axis [0,0,1],",
     .repeatable = true},
    {.name = "shift",
     .placeholder = "X,Y",
     .help = "then move it, in 3-D by X,Y,Z",
     .repeatable = true},
    {.name = "open", .help = "take its file's outlines as open,", .repeatable = true},
    {.name = "closed", .help = "or as closed [as they look]", .repeatable = true},
    {.name = "smooth",
     .help = "join its file's points by splines, and not by straight lines",
     .repeatable = true},
    {.name = "spacing",
     .placeholder = "RATIO",
     .fallback = "1",
     .help = "ds / h, the spacing of the surface points in cells"},
    {.name = "points",
     .placeholder = "N",
     .help = "the count of points on each body, in place of --spacing"},
    {.name = "keep-points", .help = "use a file's points as they are, with their own ds"},
    {0}};

Placement placement_start(const char *spec, const Given *options) {
  return (Placement){.spec = spec, .options = options, .scale = 1, .axis = {0, 0, 1}};
}

PetscErrorCode placement_modify(Run *run, const Given *given, Placement *placement) {
  if (strcmp(given->option->name, "axis") == 0) placement->has_axis = true;
  if (strcmp(given->option->name, "shift") == 0)
    placement->shifts = strchr(given->value, ',') == strrchr(given->value, ',') ? 2 : 3;
  const struct {
    const char *name;
    int count;
    double *values;
  } modifiers[] = {{.name = "scale", .count = 1, .values = &placement->scale},
                   {.name = "angle", .count = 1, .values = &placement->angle},
                   {.name = "axis", .count = 3, .values = placement->axis},
                   {.name = "shift", .count = placement->shifts, .values = placement->shift},
                   {.name = "open", .count = 0, .values = NULL},
                   {.name = "closed", .count = 0, .values = NULL},
                   {.name = "smooth", .count = 0, .values = NULL}};
  for (int m = 0; m < LENGTH(modifiers); m++) {
    const char *name = modifiers[m].name;
    if (strcmp(given->option->name, name) != 0) continue;
    REQUIRE(placement->spec, "--%s acts on the --body before it; put it after one", name);
    REQUIRE(!(placement->given & 1U << m), "--%s is given twice for '%s'", name, placement->spec);
    placement->given |= 1U << m;
    if (modifiers[m].count) {
      PetscCall(parse_numbers(run, name, given->value, modifiers[m].count, modifiers[m].values));
    } else if (strcmp(name, "smooth") == 0) {
      placement->smooth = true;
    } else {
      REQUIRE(!placement->closure, "--open does not go with --closed; drop one of them");
      placement->closure = *name == 'o' ? IBS_CLOSURE_OPEN : IBS_CLOSURE_CLOSED;
    }
  }
  return 0;
}

PetscErrorCode placement_apply(const Placement *p, IbsBody body) {
  const IbsBodyInfo *info;
  PetscCall(IbsBodyGetInfo(body, &info));
  const int dimension = (int)info->dimension;
  REQUIRE(!p->shifts || p->shifts == dimension, "--shift: '%s' is %d-D; give %s", p->spec,
          dimension, dimension == 2 ? "X,Y" : "X,Y,Z");
  REQUIRE(dimension == 3 || !p->has_axis, "--axis acts on 3-D bodies, and '%s' is 2-D", p->spec);
  if (p->smooth) {
    BLAME("--smooth", IbsBodySmooth(body));
    PetscCall(IbsBodyStartAtBase(body));
  }
  if (dimension == 2)
    BLAME("--scale", IbsBodyPlace(body, p->scale, p->angle, p->shift));
  else
    BLAME(p->has_axis ? "--scale, --axis" : "--scale",
          IbsBodyPlaceInSpace(body, p->scale, p->angle, p->axis, p->shift));
  return 0;
}
