/* Selig's layout: one slender loop from an airfoil's tail, over its nose and back. It is read as
 * any table is, and known only by its shape. */
#include "io/bodies/layout.h"

static bool describes(IbsBodyFile file) {
  const IbsBodyInfo *body = &file->bodies[0]->info;
  const double chord = body->box[1] - body->box[0], thickness = body->box[3] - body->box[2];
  const bool starts_at_tail = body->box[1] - body->x[0] < 0.02 * chord;
  return file->info.count == 1 && body->closed && body->count > 8 && body->corners > 0 &&
         thickness < 0.5 * chord && starts_at_tail;
}

const IbsLayout ibs_layout_selig = {.name = "Selig", .describes = describes};
