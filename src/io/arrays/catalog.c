/* Keeping a file's variables, and choosing the one that the user means. */
#include "io/arrays/catalog.h"

enum { MOST_VARIABLES = 10000, LIST_SIZE = 400 };

IbsEntries *ibs_catalog_find(const IbsCatalog *catalog, const char *name) {
  for (int v = 0; v < catalog->count; v++)
    if (strncmp(catalog->variable[v]->name, name, IBS_NAME_SIZE - 1) == 0)
      return catalog->variable[v];
  return NULL;
}

static PetscErrorCode append_variable(IbsCatalog *catalog, IbsEntries **entries) {
  IBS_REQUIRE(catalog->count < MOST_VARIABLES, catalog->comm,
              "%s is over the limit of %d variables; save the one that you need", catalog->path,
              MOST_VARIABLES);
  PetscCall(PetscRealloc((catalog->count + 1) * sizeof *catalog->variable, &catalog->variable));
  PetscCall(PetscNew(entries));
  catalog->variable[catalog->count++] = *entries;
  return 0;
}

PetscErrorCode ibs_catalog_add(IbsCatalog *catalog, const char *name, IbsEntries **entries) {
  IbsEntries *variable = ibs_catalog_find(catalog, name);
  PetscCall(variable ? ibs_entries_clear(variable) : append_variable(catalog, &variable));
  *variable =
      (IbsEntries){.comm = catalog->comm, .path = catalog->path, .standing = IBS_STANDING_FULL};
  for (size_t i = 0; name[i] && i + 1 < sizeof variable->name; i++) /* a message is one line */
    variable->name[i] = (char)((unsigned char)name[i] < ' ' ? '?' : name[i]);
  *entries = variable;
  return 0;
}

PetscErrorCode ibs_catalog_add_numbered(IbsCatalog *catalog, IbsEntries **entries) {
  char name[16];
  (void)snprintf(name, sizeof name, "%d", catalog->count + 1);
  return ibs_catalog_add(catalog, name, entries);
}

PetscErrorCode ibs_catalog_destroy(IbsCatalog *catalog) {
  for (int v = 0; v < catalog->count; v++) {
    PetscCall(ibs_entries_clear(catalog->variable[v]));
    PetscCall(PetscFree(catalog->variable[v]));
  }
  catalog->count = 0;
  return PetscFree(catalog->variable);
}

static IbsStanding standing_of(const IbsEntries *entries) {
  if (!*entries->fault && (entries->m == 0 || entries->n == 0)) return IBS_STANDING_NONE;
  return entries->m == 1 && entries->n == 1 ? PetscMin(entries->standing, IBS_STANDING_MINOR)
                                            : entries->standing;
}

/* The variables of at least this standing, as in "K (4 x 4), g (1 x 4)". */
static void list_names(const IbsCatalog *catalog, IbsStanding least, char list[LIST_SIZE]) {
  size_t used = 0;
  *list = '\0';
  for (int v = 0; v < catalog->count; v++) {
    const IbsEntries *entries = catalog->variable[v];
    if (standing_of(entries) < least) continue;
    if (used + 100 > LIST_SIZE) {
      (void)snprintf(list + used, LIST_SIZE - used, ", ...");
      return;
    }
    used +=
        (size_t)snprintf(list + used, LIST_SIZE - used, "%s%.63s", used ? ", " : "", entries->name);
    if (entries->m && !*entries->fault)
      used += (size_t)snprintf(list + used, LIST_SIZE - used, " (%d x %d)", (int)entries->m,
                               (int)entries->n);
  }
}

static PetscErrorCode find_wanted(const IbsCatalog *catalog, const IbsEntries **entries) {
  char list[LIST_SIZE];
  IBS_REQUIRE(catalog->count > 1 || *catalog->variable[0]->name, catalog->comm,
              "%s: this file has no named variables; drop ':%s'", catalog->path, catalog->wanted);
  list_names(catalog, IBS_STANDING_NONE, list);
  *entries = ibs_catalog_find(catalog, catalog->wanted);
  IBS_REQUIRE(*entries, catalog->comm, "%s: there is no variable '%s'; the file has %s",
              catalog->path, catalog->wanted, list);
  return 0;
}

static PetscErrorCode find_only(const IbsCatalog *catalog, const IbsEntries **entries) {
  const IbsEntries *best = catalog->variable[0];
  char list[LIST_SIZE];
  int candidates = 0;
  for (int v = 0; v < catalog->count; v++)
    if (standing_of(catalog->variable[v]) > standing_of(best)) best = catalog->variable[v];
  for (int v = 0; v < catalog->count; v++)
    candidates += standing_of(catalog->variable[v]) == standing_of(best);
  list_names(catalog, standing_of(best), list);
  IBS_REQUIRE(candidates == 1 || standing_of(best) != IBS_STANDING_NONE, catalog->comm,
              "%s holds no array of numbers, only %s", catalog->path, list);
  IBS_REQUIRE(candidates == 1, catalog->comm,
              "%s holds several variables: %s; pick one, as in %s:%s", catalog->path, list,
              catalog->path, best->name);
  *entries = best;
  return 0;
}

PetscErrorCode ibs_catalog_choose(const IbsCatalog *catalog, const IbsEntries **entries) {
  IBS_REQUIRE(catalog->count > 0, catalog->comm, "%s holds no variables", catalog->path);
  PetscCall(*catalog->wanted ? find_wanted(catalog, entries) : find_only(catalog, entries));
  const IbsEntries *chosen = *entries;
  const char *fault = chosen->fault;
  if (!*fault && (chosen->m == 0 || chosen->n == 0)) fault = IBS_FAULT_EMPTY;
  IBS_REQUIRE(!*fault || *chosen->name, catalog->comm, "%s: the array %s", catalog->path, fault);
  IBS_REQUIRE(!*fault, catalog->comm, "%s: '%s' %s", catalog->path, chosen->name, fault);
  return 0;
}
