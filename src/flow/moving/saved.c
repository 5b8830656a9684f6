#include "flow/moving/saved.h"

/* A row of the array "bodies". */
typedef struct {
  double pivot[2], lag;
} BodyRow;

static BodyRow describe_body(IbsFlow flow, PetscInt body) {
  const double complex pivot = ibs_flow_frame(flow, 0, body).rest;
  return (BodyRow){.pivot = {creal(pivot), cimag(pivot)}, .lag = flow->moving.interior[body].lag};
}

static PetscErrorCode walk_arrays(IbsStore *s, size_t bodies, PetscInt steps, IbsPose *poses,
                                  BodyRow *rows, IbsLedger *ledger) {
  const size_t number = sizeof(double);
  PetscCall(ibs_store_array(s, "poses", (size_t)steps + 1, bodies * sizeof *poses / number,
                            (double *)poses));
  PetscCall(ibs_store_array(s, "bodies", bodies, sizeof *rows / number, (double *)rows));
  return ibs_store_array(s, "ledger", 1, sizeof *ledger / number, (double *)ledger);
}

PetscErrorCode ibs_saved_walk(IbsFlow flow, IbsStore *s, PetscInt steps) {
  IbsMoving *moving = &flow->moving;
  const PetscInt bodies = flow->info.points->bodies;
  BodyRow *rows;
  PetscCall(ibs_carriage_reserve(&moving->carriage, steps));
  PetscCall(PetscMalloc1(bodies, &rows));
  for (PetscInt b = 0; b < bodies; b++) rows[b] = describe_body(flow, b);
  PetscCall(walk_arrays(s, (size_t)bodies, steps, moving->carriage.poses, rows, &moving->ledger));
  for (PetscInt b = 0; b < bodies; b++) moving->interior[b].lag = rows[b].lag;
  return PetscFree(rows);
}

/* Another machine's sine may differ in the last digit, and a numerical rate by much more. */
static bool are_alike(IbsFlow flow, const IbsPose *a, const IbsPose *b) {
  const double distance = 1e-9 * flow->info.grid.h,
               speed = 1e-6 * flow->info.grid.h / flow->info.dt;
  for (int i = 0; i < IBS_POSE_ENTRIES; i++)
    if (!(fabs(a->place[i] - b->place[i]) <= distance + 1e-13 * fabs(b->place[i]) &&
          fabs(a->velocity[i] - b->velocity[i]) <= speed))
      return false;
  return true;
}

static PetscErrorCode find_mismatch(IbsFlow flow, PetscInt steps, const IbsPose *poses,
                                    const BodyRow *rows, IbsPose *own, char mismatch[256]) {
  const PetscInt bodies = flow->info.points->bodies;
  for (PetscInt b = 0; b < bodies; b++) {
    const BodyRow row = describe_body(flow, b);
    if (!(hypot(row.pivot[0] - rows[b].pivot[0], row.pivot[1] - rows[b].pivot[1]) <=
          1e-9 * flow->info.grid.h))
      (void)snprintf(mismatch, 256, "its body %d has the pivot %.13g,%.13g", (int)b,
                     rows[b].pivot[0], rows[b].pivot[1]);
  }
  for (PetscInt step = 0; step <= steps && !*mismatch; step++) {
    PetscCall(ibs_carriage_evaluate(&flow->moving.carriage, step, own));
    for (PetscInt b = 0; b < bodies; b++)
      if (!are_alike(flow, &poses[(size_t)step * bodies + b], &own[b]))
        (void)snprintf(mismatch, 256, "its body %d has another motion at t = %g", (int)b,
                       step * flow->info.dt);
  }
  return 0;
}

PetscErrorCode ibs_saved_compare(IbsFlow flow, IbsStore *s, PetscInt steps, char mismatch[256]) {
  const size_t bodies = (size_t)flow->info.points->bodies;
  IbsLedger ledger = {0};
  IbsPose *poses, *own;
  BodyRow *rows;
  PetscCall(PetscCalloc3((steps + 1) * bodies, &poses, bodies, &rows, bodies, &own));
  PetscCall(walk_arrays(s, bodies, steps, poses, rows, &ledger));
  const PetscErrorCode failed =
      IBS_ON_FIRST_RANK(flow->comm, find_mismatch(flow, steps, poses, rows, own, mismatch));
  PetscCall(PetscFree3(poses, rows, own));
  PetscCall(failed);
  if (!(ledger.factored_at >= 0 && ledger.factored_at <= steps))
    PetscCall(PetscStrncpy(mismatch, "its factors are of a step that it has not taken", 256));
  return IBS_SHARE(flow->comm, mismatch, 256);
}
