#include "io/arrays/catalog.h"

enum { MOST_VARIABLES = 10000, LIST_SIZE = 400 };

IbsEntries *ibs_catalog_find(const IbsCatalog *c, const char *name) {
  for (int v = 0; v < c->count; v++)
    if (strncmp(c->variable[v]->name, name, IBS_NAME_SIZE - 1) == 0) return c->variable[v];
  return NULL;
}

PetscErrorCode ibs_catalog_add(IbsCatalog *c, const char *name, IbsEntries **entries) {
  IbsEntries *e = ibs_catalog_find(c, name);
  if (e) {
    PetscCall(ibs_entries_clear(e));
  } else {
    IBS_REQUIRE(c->count < MOST_VARIABLES, c->comm,
                "%s is over the limit of %d variables; save the one that you need", c->path,
                MOST_VARIABLES);
    PetscCall(PetscRealloc((c->count + 1) * sizeof *c->variable, &c->variable));
    PetscCall(PetscNew(&e));
    c->variable[c->count++] = e;
  }
  *e = (IbsEntries){.comm = c->comm, .path = c->path, .standing = IBS_STANDING_FULL};
  for (size_t i = 0; name[i] && i + 1 < sizeof e->name; i++) /* a message is one line */
    e->name[i] = (char)((unsigned char)name[i] < ' ' ? '?' : name[i]);
  *entries = e;
  return 0;
}

PetscErrorCode ibs_catalog_add_numbered(IbsCatalog *c, IbsEntries **entries) {
  char name[16];
  (void)snprintf(name, sizeof name, "%d", c->count + 1);
  return ibs_catalog_add(c, name, entries);
}

PetscErrorCode ibs_catalog_destroy(IbsCatalog *c) {
  for (int v = 0; v < c->count; v++) {
    PetscCall(ibs_entries_clear(c->variable[v]));
    PetscCall(PetscFree(c->variable[v]));
  }
  c->count = 0;
  return PetscFree(c->variable);
}

static IbsStanding standing_of(const IbsEntries *e) {
  if (!*e->fault && (e->m == 0 || e->n == 0)) return IBS_STANDING_NONE;
  return e->m == 1 && e->n == 1 ? PetscMin(e->standing, IBS_STANDING_MINOR) : e->standing;
}

/* The variables of at least this standing, as in "K (4 x 4), g (1 x 4)". */
static void list_names(const IbsCatalog *c, IbsStanding least, char list[LIST_SIZE]) {
  size_t used = 0;
  *list = '\0';
  for (int v = 0; v < c->count; v++) {
    const IbsEntries *e = c->variable[v];
    if (standing_of(e) < least) continue;
    if (used + 100 > LIST_SIZE) {
      (void)snprintf(list + used, LIST_SIZE - used, ", ...");
      return;
    }
    used += (size_t)snprintf(list + used, LIST_SIZE - used, "%s%.63s", used ? ", " : "", e->name);
    if (e->m && !*e->fault)
      used += (size_t)snprintf(list + used, LIST_SIZE - used, " (%d x %d)", (int)e->m, (int)e->n);
  }
}

static PetscErrorCode find_wanted(const IbsCatalog *c, const IbsEntries **entries) {
  char list[LIST_SIZE];
  IBS_REQUIRE(c->count > 1 || *c->variable[0]->name, c->comm,
              "%s: this file has no named variables; drop ':%s'", c->path, c->wanted);
  list_names(c, IBS_STANDING_NONE, list);
  *entries = ibs_catalog_find(c, c->wanted);
  IBS_REQUIRE(*entries, c->comm, "%s: there is no variable '%s'; the file has %s", c->path,
              c->wanted, list);
  return 0;
}

static PetscErrorCode find_only(const IbsCatalog *c, const IbsEntries **entries) {
  const IbsEntries *best = c->variable[0];
  char list[LIST_SIZE];
  int candidates = 0;
  for (int v = 0; v < c->count; v++)
    if (standing_of(c->variable[v]) > standing_of(best)) best = c->variable[v];
  for (int v = 0; v < c->count; v++) candidates += standing_of(c->variable[v]) == standing_of(best);
  list_names(c, standing_of(best), list);
  IBS_REQUIRE(candidates == 1 || standing_of(best) != IBS_STANDING_NONE, c->comm,
              "%s holds no array of numbers, only %s", c->path, list);
  IBS_REQUIRE(candidates == 1, c->comm, "%s holds several variables: %s; pick one, as in %s:%s",
              c->path, list, c->path, best->name);
  *entries = best;
  return 0;
}

PetscErrorCode ibs_catalog_choose(const IbsCatalog *c, const IbsEntries **entries) {
  IBS_REQUIRE(c->count > 0, c->comm, "%s holds no variables", c->path);
  PetscCall(*c->wanted ? find_wanted(c, entries) : find_only(c, entries));
  const IbsEntries *e = *entries;
  const char *fault = *e->fault ? e->fault : e->m == 0 || e->n == 0 ? IBS_FAULT_EMPTY : NULL;
  IBS_REQUIRE(!fault || *e->name, c->comm, "%s: the array %s", c->path, fault);
  IBS_REQUIRE(!fault, c->comm, "%s: '%s' %s", c->path, e->name, fault);
  return 0;
}
