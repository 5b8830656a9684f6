#include "io/order/chains.h"

PetscErrorCode ibs_chains_allocate(PetscInt points, IbsChains *c) {
  c->count = 0;
  return PetscCalloc3(points + 1, &c->point, points + 1, &c->first, points + 1, &c->closed);
}

PetscErrorCode ibs_chains_destroy(IbsChains *c) {
  c->count = 0;
  return c->point ? PetscFree3(c->point, c->first, c->closed) : 0;
}

/* Moves one point on, away from the one before. */
static void step(const IbsLinks links[], PetscInt *before, PetscInt *at) {
  const PetscInt *to = links[*at].to, next = to[0] == *before ? to[1] : to[0];
  *before = *at;
  *at = next;
}

PetscErrorCode ibs_chains_follow(PetscInt points, const IbsLinks links[], IbsChains *c) {
  PetscInt used = 0;
  bool *visited;
  PetscCall(ibs_chains_allocate(points, c));
  PetscCall(PetscCalloc1(points + 1, &visited));
  for (PetscInt k = 0; k < points; k++) {
    if (visited[k]) continue;
    PetscInt before = k, at = links[k].to[1];
    while (at >= 0 && at != k) step(links, &before, &at);
    c->closed[c->count] = at == k;
    at = at == k ? k : before; /* where the curve starts */
    before = c->closed[c->count] ? links[k].to[1] : -1;
    for (; at >= 0 && !visited[at]; step(links, &before, &at)) {
      visited[at] = true;
      c->point[used++] = at;
    }
    c->first[++c->count] = used;
  }
  return PetscFree(visited);
}
