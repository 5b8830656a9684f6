/* The wiggle of a drag, measured and predicted.
 *
 * The forcing must cancel the leak D of leak.h. A cell passes too soon for viscosity to matter, so
 * it does that by pressure: it shakes the fluid inside a circle and the added mass outside, 2 pi
 * R^2 together, at the speed D / (pi R). That takes a force of 2 R dD / dt, and C_D is twice the
 * force. */
#include "flow/leak.h"

#include <complex.h>
#include <ibspec/wiggle.h>

static double net_drag(IbsFlow flow, IbsFlow other, PetscInt step) {
  return ibs_history_total(&flow->history, step, IBS_HISTORY_CD) -
         (other ? ibs_history_total(&other->history, step, IBS_HISTORY_CD) : 0);
}

PetscErrorCode IbsFlowMeasureWiggle(IbsFlow flow, IbsFlow other, PetscInt first, PetscReal *wiggle,
                                    PetscReal *mean) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(wiggle);
  IBS_NOT_NULL(mean);
  const PetscInt last = flow->info.steps;
  IBS_REQUIRE(first >= 1 && first <= last - 3, flow->comm,
              "a wiggle needs four steps from step %d on, and the flow has taken %d", (int)first,
              (int)last);
  IBS_REQUIRE(!other || other->info.steps == last, flow->comm,
              "the two flows have taken %d and %d steps", (int)last, (int)other->info.steps);
  *wiggle = *mean = 0;
  for (PetscInt step = first; step <= last; step++)
    *mean += net_drag(flow, other, step) / (last - first + 1);
  for (PetscInt step = first; step + 3 <= last; step++) {
    const double outer = net_drag(flow, other, step + 3) - net_drag(flow, other, step);
    const double inner = net_drag(flow, other, step + 2) - net_drag(flow, other, step + 1);
    *wiggle = fmax(*wiggle, fabs(outer - 3 * inner) / 8);
  }
  return 0;
}

/* The largest fourth difference of the leak over steps of `cells_a_step`, wherever they start. */
static double largest_difference(const double leak[IBS_LEAK_PLACES], double cells_a_step) {
  enum { HARMONICS = IBS_LEAK_PLACES / 2, STARTS = 256 };
  double complex harmonic[HARMONICS] = {0};
  double largest = 0;
  for (int m = 1; m < HARMONICS; m++) {
    for (int place = 0; place < IBS_LEAK_PLACES; place++)
      harmonic[m] += leak[place] * cexp(-2 * M_PI * I * m * place / IBS_LEAK_PLACES);
    harmonic[m] *= 2 * pow(2 * sin(M_PI * m * cells_a_step), 4) / IBS_LEAK_PLACES;
  }
  for (int start = 0; start < STARTS; start++) {
    double sum = 0;
    for (int m = 1; m < HARMONICS; m++)
      sum += creal(harmonic[m] * cexp(2 * M_PI * I * m * start / STARTS));
    largest = fmax(largest, fabs(sum));
  }
  return largest;
}

static PetscErrorCode predict(IbsFlow flow, double *psi, double *wiggle) {
  const IbsGrid *g = &flow->info.grid;
  const double radius = flow->surface->bodies[0]->info.perimeter / (2 * M_PI);
  const double stream = flow->fluid.stream, dt = flow->info.dt;
  double leak[IBS_LEAK_PLACES];
  for (PetscInt j = 0; j < g->ny; j++)
    for (PetscInt i = 0; i < g->nx; i++) psi[(size_t)j * g->nx + i] -= stream * (g->y0 + j * g->h);
  PetscCall(ibs_leak_find(flow, psi, leak));
  *wiggle = 4 * radius / dt * largest_difference(leak, stream * dt / g->h) / 8;
  return 0;
}

PetscErrorCode IbsFlowPredictWiggle(IbsFlow flow, PetscReal *wiggle) {
  IBS_NOT_NULL(flow);
  IBS_NOT_NULL(wiggle);
  const IbsFlowInfo *info = &flow->info;
  double *psi;
  IBS_REQUIRE(
      info->points->bodies == 1 && ibs_body_is_circle(flow->surface->bodies[0]) && !info->moves &&
          flow->spin == 0 && flow->fluid.stream != 0 && flow->forcing.type->corrects_smearing,
      flow->comm,
      "a wiggle is predicted from one fixed circle in a stream, with the corrected forcing");
  PetscCall(ibs_flow_require_step(flow));
  PetscCall(PetscMalloc1((size_t)info->grid.nx * info->grid.ny, &psi));
  PetscErrorCode error = IbsFlowSample(flow, IBS_FLOW_STREAMFUNCTION, 0, &info->grid, psi);
  if (!error) error = IBS_ON_FIRST_RANK(flow->comm, predict(flow, psi, wiggle));
  PetscCall(PetscFree(psi));
  return error ? error : IBS_SHARE(flow->comm, wiggle, 1);
}
