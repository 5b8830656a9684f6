#include "cases/motions.h"

enum { MOVE_X, MOVE_Y, TURN, TABLE, PIVOT, BODY_OPTIONS };

const Option motion_options[] = {
    [MOVE_X] = {.name = "move-x",
                .placeholder = "EXPR",
                .help = "displace the body before it along x, by a formula in t",
                .repeatable = true},
    [MOVE_Y] = {.name = "move-y",
                .placeholder = "EXPR",
                .help = "the same along y",
                .repeatable = true},
    [TURN] = {.name = "turn",
              .placeholder = "EXPR",
              .help = "turn it clockwise, in degrees",
              .repeatable = true},
    [TABLE] = {.name = "motion",
               .placeholder = "FILE",
               .help = "the same three from a table with the columns t x y angle",
               .repeatable = true},
    [PIVOT] = {.name = "pivot",
               .placeholder = "X,Y",
               .help = "the point that it turns about and that its moment is about [its origin]",
               .repeatable = true},
    {.name = "stream",
     .placeholder = "U",
     .help = "the free stream; 0 is still fluid, and coefficients keep speed 1 [1; 0 if rotating]"},
    {0}};

/* Which of the options of one body this is, or -1. */
static int index_of(const Given *given) {
  for (int i = 0; i < BODY_OPTIONS; i++)
    if (given->option == &motion_options[i]) return i;
  return -1;
}

static bool ends_body(const Run *run, const Given *given) {
  return given == run->arguments->given + run->arguments->count ||
         strcmp(given->option->name, "body") == 0;
}

PetscErrorCode motions_require_body(const Run *run) {
  for (const Given *given = run->arguments->given; !ends_body(run, given); given++)
    REQUIRE(index_of(given) < 0 || !option_given(run, "body"),
            "--%s acts on the --body before it; put it after one", given->option->name);
  return 0;
}

/* It is NULL if the options name none. */
static PetscErrorCode create(Run *run, const char *const text[BODY_OPTIONS], IbsMotion *motion) {
  const char *formulas = "";
  for (int i = MOVE_X; i <= TURN; i++)
    if (text[i])
      formulas =
          run_format(run, "%s%s--%s", formulas, *formulas ? ", " : "", motion_options[i].name);
  REQUIRE(!text[TABLE] || !*formulas, "--motion does not go with %s; drop one of them", formulas);
  *motion = NULL;
  if (text[TABLE]) BLAME("--motion", IbsMotionRead(run->comm, text[TABLE], motion));
  if (*formulas)
    BLAME(formulas,
          IbsMotionCreateFormulas(run->comm, text[MOVE_X], text[MOVE_Y], text[TURN], motion));
  return 0;
}

/* A pivot alone may be for the motion that a body has from its file. */
static PetscErrorCode attach(const char *spec, IbsBody body, IbsMotion motion,
                             const double *pivot) {
  IbsMotion own;
  PetscCall(IbsBodyGetMotion(body, &own));
  REQUIRE(!own || !motion, "'%s' has a motion of its own; delete that line, or drop the options",
          spec);
  REQUIRE(own || motion, "--pivot: '%s' does not move; add --turn or --motion", spec);
  BLAME("--body", IbsBodySetMotion(body, own ? own : motion, pivot));
  return 0;
}

PetscErrorCode motions_read(Run *run, const Given *given, const char *spec, PetscInt count,
                            const IbsBody bodies[], json_t *record) {
  const char *text[BODY_OPTIONS] = {0};
  double pivot[2];
  IbsMotion motion;
  for (; !ends_body(run, given); given++) {
    const int i = index_of(given);
    if (i < 0) continue;
    REQUIRE(!text[i], "--%s is given twice for '%s'", given->option->name, spec);
    text[i] = given->value;
    json_object_set_new(record, given->option->name, json_text(given->value));
  }
  if (text[PIVOT]) PetscCall(parse_numbers(run, "pivot", text[PIVOT], 2, pivot));
  PetscCall(create(run, text, &motion));
  PetscErrorCode refused = 0;
  for (PetscInt b = 0; b < count && (motion || text[PIVOT]) && !refused; b++)
    refused = attach(spec, bodies[b], motion, text[PIVOT] ? pivot : NULL);
  PetscCall(IbsMotionDestroy(&motion));
  return refused;
}
