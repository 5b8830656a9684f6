/* Covering a body with elements. They are halved in rounds: first those that are too wide for a
 * tree to be of use, and then the worst fitted, until all fit or the halvings are spent. */
#include "poisson/space/element.h"

static PetscErrorCode reserve(IbsCover *cover, size_t count) {
  if (count <= cover->capacity) return 0;
  cover->capacity = count + count / 2;
  return PetscRealloc(cover->capacity * cover->kind->size, &cover->list);
}

/* Halves each element whose radius or error is over its limit, until there are `most`. */
static PetscErrorCode halve_beyond(IbsCover *cover, double radius, double error, size_t most) {
  const size_t count = cover->count;
  for (size_t i = 0; i < count && cover->count < most; i++) {
    const IbsElement *element = ibs_cover_element(cover, i);
    if (element->radius <= radius && element->totals.error <= error) continue;
    PetscCall(reserve(cover, cover->count + 1));
    PetscCall(cover->kind->halve(cover, ibs_cover_element(cover, i),
                                 ibs_cover_element(cover, cover->count)));
    cover->count++;
  }
  return 0;
}

static IbsLayerTotals sum_totals(const IbsCover *cover) {
  IbsLayerTotals sum = {0};
  for (size_t i = 0; i < cover->count; i++) {
    const IbsLayerTotals *totals = &ibs_cover_element(cover, i)->totals;
    sum.integral += totals->integral;
    sum.magnitude += totals->magnitude;
    sum.error = fmax(sum.error, totals->error);
  }
  return sum;
}

/* Halving need not mend the fit about a singular point, so the rounds are counted too. */
static PetscErrorCode refine(IbsCover *cover, IbsLayerTotals *totals) {
  enum { MOST_ROUNDS = 64 };
  const IbsElementKind *kind = cover->kind;
  const double widest = kind->widest * sqrt(cover->body->info.area);
  size_t before = 0, most = cover->count + kind->most_halvings;
  while (before < cover->count) {
    before = cover->count;
    PetscCall(halve_beyond(cover, widest, INFINITY, most));
  }
  most = cover->count + kind->most_halvings;
  *totals = sum_totals(cover);
  for (int round = 0; round < MOST_ROUNDS && cover->count < most; round++) {
    const double enough = kind->tolerance * ibs_layer_size(cover->body, totals);
    if (totals->error <= enough) break;
    PetscCall(halve_beyond(cover, INFINITY, fmax(enough, totals->error / 2), most));
    *totals = sum_totals(cover);
  }
  return 0;
}

PetscErrorCode ibs_cover_create(IbsBody body, IbsExpression *source, IbsCover *cover,
                                IbsLayerTotals *totals) {
  const IbsElementKind *kind = body->solid->form ? &ibs_patch_element : &ibs_triangle_element;
  const size_t count = kind->count(body);
  *cover = (IbsCover){.kind = kind, .body = body, .source = source};
  PetscCall(ibs_require_memory(body->comm,
                               (double)(count + kind->most_halvings) * (double)kind->size,
                               "the exact potential", "use a coarser mesh"));
  PetscCall(PetscMalloc(kind->rule_size, &cover->rule));
  kind->tabulate(cover->rule);
  PetscCall(reserve(cover, count));
  for (; cover->count < count; cover->count++)
    PetscCall(kind->create(cover, cover->count, ibs_cover_element(cover, cover->count)));
  return refine(cover, totals);
}

PetscErrorCode ibs_cover_destroy(IbsCover *cover) {
  PetscCall(PetscFree(cover->rule));
  return PetscFree(cover->list);
}
