/* Following links from point to point, to list each curve from one end to the other. */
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

/* Appends the curve through point k. A loop starts there, and an open curve at an end. */
static void add_chain(const IbsLinks links[], PetscInt k, bool visited[], IbsChains *chains) {
  PetscInt before = k, at = links[k].to[1];
  while (at >= 0 && at != k) step(links, &before, &at); /* backward, to an end or around */
  const bool closed = at == k;
  PetscInt used = chains->first[chains->count];
  at = closed ? k : before;
  before = closed ? links[k].to[1] : -1;
  while (at >= 0 && !visited[at]) {
    visited[at] = true;
    chains->point[used++] = at;
    step(links, &before, &at);
  }
  chains->closed[chains->count++] = closed;
  chains->first[chains->count] = used;
}

PetscErrorCode ibs_chains_follow(PetscInt points, const IbsLinks links[], IbsChains *chains) {
  bool *visited;
  PetscCall(ibs_chains_allocate(points, chains));
  PetscCall(PetscCalloc1(points + 1, &visited));
  for (PetscInt k = 0; k < points; k++)
    if (!visited[k]) add_chain(links, k, visited, chains);
  return PetscFree(visited);
}
