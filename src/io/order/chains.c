#include "io/order/chains.h"

PetscErrorCode ibs_chains_allocate(PetscInt points, IbsChains *chains) {
  chains->count = 0;
  return PetscCalloc3(points + 1, &chains->point, points + 1, &chains->first, points + 1,
                      &chains->closed);
}

PetscErrorCode ibs_chains_destroy(IbsChains *chains) {
  chains->count = 0;
  return chains->point ? PetscFree3(chains->point, chains->first, chains->closed) : 0;
}

/* Moves one point on, away from the one before. */
static void step(const IbsLinks links[], PetscInt *before, PetscInt *at) {
  const PetscInt *to = links[*at].to, next = to[0] == *before ? to[1] : to[0];
  *before = *at;
  *at = next;
}

PetscErrorCode ibs_chains_follow(PetscInt points, const IbsLinks links[], IbsChains *chains) {
  PetscInt used = 0;
  bool *visited;
  PetscCall(ibs_chains_allocate(points, chains));
  PetscCall(PetscCalloc1(points + 1, &visited));
  for (PetscInt k = 0; k < points; k++) {
    if (visited[k]) continue;
    PetscInt before = k, at = links[k].to[1];
    while (at >= 0 && at != k) step(links, &before, &at);
    chains->closed[chains->count] = at == k;
    at = at == k ? k : before; /* where the curve starts */
    before = chains->closed[chains->count] ? links[k].to[1] : -1;
    for (; at >= 0 && !visited[at]; step(links, &before, &at)) {
      visited[at] = true;
      chains->point[used++] = at;
    }
    chains->first[++chains->count] = used;
  }
  return PetscFree(visited);
}
