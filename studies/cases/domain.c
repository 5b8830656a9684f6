#include "cases/domain.h"

/* In cells: an edge this near a node is on it. */
static const double slack = 1e-9;

static bool is_fitted(const Run *run) {
  return option_given(run, "body") && !option_given(run, "domain");
}

static bool is_whole_cells(double length, Spacings spacings) {
  for (int i = 0; i < spacings.count; i++) {
    const double cells = length / spacings.h[i];
    if (fabs(cells - round(cells)) > 1e-11 * cells) return false;
  }
  return true;
}

double domain_common_cell(const Bodies *bodies, Spacings spacings) {
  enum { MOST_CELLS = 100000 };
  double coarsest = 0;
  for (int i = 0; i < spacings.count; i++) coarsest = fmax(coarsest, spacings.h[i]);
  const double most = PetscClipInterval(bodies->size / coarsest + slack, 1, MOST_CELLS);
  for (int cells = 1; cells <= most; cells++)
    if (is_whole_cells(cells * coarsest, spacings)) return cells * coarsest;
  return 0;
}

void domain_of_grid(const IbsGrid *grid, double box[4]) {
  box[0] = grid->x0;
  box[1] = grid->x0 + (grid->nx - 1) * grid->h;
  box[2] = grid->y0;
  box[3] = grid->y0 + (grid->ny - 1) * grid->h;
}

static void grow_to_multiples(double cell, double box[4]) {
  for (int low = 0; low < 4; low += 2) {
    box[low] = cell * floor(box[low] / cell + slack);
    box[low + 1] = cell * ceil(box[low + 1] / cell - slack);
  }
}

static PetscErrorCode grow_to_fit(Run *run, const Bodies *bodies, IbsKernel kernel, double h,
                                  double box[4]) {
  IbsGrid grid;
  double own[4];
  BLAME("--dx", IbsGridFit(run->comm, bodies->count, bodies->body, kernel, h, &grid));
  domain_of_grid(&grid, own);
  for (int low = 0; low < 4; low += 2) {
    box[low] = fmin(box[low], own[low]);
    box[low + 1] = fmax(box[low + 1], own[low + 1]);
  }
  return 0;
}

PetscErrorCode domain_choose(Run *run, const Bodies *bodies, const Kernels *kernels,
                             Spacings spacings, double box[4]) {
  static const double papers[4] = {-1, 1, -1, 1};
  static const double empty[4] = {INFINITY, -INFINITY, INFINITY, -INFINITY};
  memcpy(box, is_fitted(run) ? empty : papers, sizeof papers);
  if (!is_fitted(run)) return option_numbers(run, "domain", 4, box);
  for (int k = 0; k < kernels->names.count; k++)
    for (int i = 0; i < spacings.count; i++)
      PetscCall(grow_to_fit(run, bodies, kernels->kernel[k], spacings.h[i], box));
  const double cell = domain_common_cell(bodies, spacings);
  if (cell > 0) grow_to_multiples(cell, box);
  return 0;
}

PetscErrorCode domain_cover(Run *run, const double box[4], double h, IbsGrid *grid) {
  double own[4];
  memcpy(own, box, sizeof own);
  if (is_fitted(run)) grow_to_multiples(h, own);
  BLAME(option_given(run, "domain") ? "--dx, --domain" : "--dx",
        IbsGridCover(run->comm, own, h, grid));
  return 0;
}

/* As an option takes them, with enough digits that every spacing still divides the box. */
static const char *spell(Run *run, const json_t *numbers, double h) {
  const char *text = "";
  for (size_t i = 0; i < json_array_size(numbers); i++) {
    const double number = json_number_value(json_array_get(numbers, i));
    text = run_format(run, "%s,%.12g", text, fabs(number) < slack * h ? 0 : number);
  }
  return text + 1;
}

static const char *spell_options(Run *run, const json_t *entry) {
  const double h = json_number_value(json_object_get(entry, "h"));
  const json_t *about = json_object_get(entry, "nest-about");
  return run_format(run, "--domain %s%s%s", spell(run, json_object_get(entry, "domain"), h),
                    about ? " --nest-about " : "", about ? spell(run, about, h) : "");
}

void domain_report(Run *run) {
  if (!is_fitted(run)) return;
  const json_t *cases = json_object_get(run->parameters, "cases");
  const char *first = spell_options(run, json_array_get(cases, 0));
  for (size_t i = 1; i < json_array_size(cases); i++) {
    const char *other = spell_options(run, json_array_get(cases, i));
    if (strcmp(other, first) == 0) continue;
    run_warn(run,
             "the spacings cannot share one box, so it differs a little between them (%s; %s); "
             "for one box, use spacings that are multiples of the finest",
             first, other);
    return;
  }
  run_note(run, "The box is fitted to the bodies: %s", first);
}
