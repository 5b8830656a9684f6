/* POINT packing lists a point at a time, and BLOCK a variable at a time. A finite-element zone then
 * lists the two nodes of each segment. Variables and segments may be shared with an earlier zone.
 */
#include "io/formats/tecplot_zone.h"

typedef struct {
  const IbsZone *zone;
  const IbsZones *zones;
  const IbsLines *lines;
  IbsSheet *sheet;
  double points, segments;
  bool block;
  PetscInt *donor;     /* of each variable: OWN, PASSIVE or a zone counted from 1 */
  PetscInt link_donor; /* likewise */
  PetscInt own;        /* the count of variables that the zone lists */
} Plan;

enum { OWN = 0, PASSIVE = -1 };

#define REQUIRE_ZONE(condition, p, format, ...)                                                \
  IBS_REQUIRE(condition, (p)->lines->comm, "%s, line %ld: the zone " format, (p)->lines->path, \
              (p)->zone->line, __VA_ARGS__)

const char *ibs_zone_token(const char *text, const char **token, size_t *length) {
  text += strspn(text, " \t,=");
  if (!*text) return NULL;
  const char *close = *text == '"' ? "\"" : *text == '\'' ? "'" : *text == '(' ? ")" : NULL;
  *token = text + (close != NULL);
  *length = strcspn(*token, close ? close : " \t,=");
  return *token + *length + (close && (*token)[*length]);
}

/* The value of "KEY = VALUE", up to the end of the record; NULL if it is absent. */
static const char *find_value(const Plan *p, const char *key) {
  const char *token;
  size_t length;
  for (const char *at = p->zone->record; at && (at = ibs_zone_token(at, &token, &length));) {
    const char *value = ibs_text_after(at, "=");
    if (value && length == strlen(key) && strncasecmp(token, key, length) == 0)
      return value + strspn(value, " \t\"");
  }
  return NULL;
}

static double find_number(const Plan *p, const char *key, double fallback) {
  const char *value = find_value(p, key);
  double number = fallback;
  return !value || ibs_text_scan(value, &number) ? number : NAN;
}

static bool value_is(const Plan *p, const char *key, const char *word) {
  const char *value = find_value(p, key);
  return value && strncasecmp(value, word, strlen(word)) == 0;
}

/* Reads a list such as "([1-2,4]=1, [5])". A set with no zone of its own gets `fallback`. */
static PetscErrorCode read_donors(Plan *p, const char *key, PetscInt fallback) {
  const char *at = find_value(p, key);
  if (!at) return 0;
  const char *end = at + strcspn(at, *at == '(' ? ")" : "]");
  while ((at += strcspn(at, "0123456789")) < end) {
    const char *close = at + strcspn(at, "])"),
               *given = *close ? ibs_text_after(close + 1, "=") : NULL;
    char *next = NULL;
    const long donor = given ? strtol(given, &next, 10) : fallback;
    const long low = strtol(at, &next, 10), high = *next == '-' ? strtol(next + 1, &next, 10) : low;
    REQUIRE_ZONE(low >= 1 && high <= p->sheet->columns && donor != OWN && donor >= PASSIVE &&
                     donor <= p->zones->count,
                 p, "has a %s that names no earlier variable", key);
    for (long c = low; c <= high; c++) p->donor[c - 1] = (PetscInt)donor;
    at = next;
    if (given && at + strspn(at, " ") == close) at = given + strspn(given, " 0123456789");
  }
  return 0;
}

static PetscErrorCode read_sharing(Plan *p) {
  const char *repeated = find_value(p, "D"); /* the older way to share */
  const double link_donor = repeated && strcasestr(repeated, "FECONNECT")
                                ? p->zones->count
                                : find_number(p, "CONNECTIVITYSHAREZONE", OWN);
  REQUIRE_ZONE(link_donor >= 0 && link_donor <= p->zones->count, p,
               "shares the %s of no earlier one", "segments");
  p->link_donor = (PetscInt)link_donor;
  PetscCall(read_donors(p, "VARSHARELIST", p->zones->count));
  PetscCall(read_donors(p, "D", p->zones->count));
  PetscCall(read_donors(p, "PASSIVEVARLIST", PASSIVE));
  for (PetscInt c = 0; c < p->sheet->columns; c++) p->own += p->donor[c] == OWN;
  return 0;
}

/* Versions of Tecplot differ on the default packing. A zone that gives none is taken as POINT if
 * its first line is one point. */
static bool looks_like_block(const Plan *p) {
  size_t on_first_line = 0;
  while (on_first_line < p->zone->count && p->zone->origin[on_first_line] == p->zone->origin[0])
    on_first_line++;
  return on_first_line != (size_t)p->own;
}

static PetscErrorCode read_shape(Plan *p) {
  const char *location = find_value(p, "VARLOCATION");
  const double i = find_number(p, "I", 1), j = find_number(p, "J", 1), k = find_number(p, "K", 1);
  const double nodes = find_number(p, "NODES", find_number(p, "N", 0));
  const bool elements =
      value_is(p, "ZONETYPE", "FE") || value_is(p, "F", "FE") || find_value(p, "ET");
  const bool segments = value_is(p, "ZONETYPE", "FELINESEG") || value_is(p, "ET", "LINESEG");
  REQUIRE_ZONE(elements ? segments : !((i > 1) + (j > 1) + (k > 1) > 1), p,
               "is %s, and no curve; extract its boundary, or one 2-D section",
               "an area or a volume");
  REQUIRE_ZONE(!location || !strcasestr(location, "CELLCENTERED"), p,
               "has values at %s; export them at the nodes", "the centres of its cells");
  const bool counted = nodes != 0 || i * j * k != 1;
  p->points = nodes != 0 ? nodes : counted ? i * j * k : (double)p->zone->count / p->own;
  p->segments = elements ? find_number(p, "ELEMENTS", find_number(p, "E", 0)) : 0;
  if (p->link_donor) p->segments = 0;
  p->block = value_is(p, "DATAPACKING", "BLOCK") || value_is(p, "F", "BLOCK") ||
             value_is(p, "F", "FEBLOCK");
  REQUIRE_ZONE(p->points >= 1 && p->points == floor(p->points) && p->segments >= 0 &&
                   p->segments == floor(p->segments) &&
                   p->points * p->own + 2 * p->segments == (double)p->zone->count,
               p, "has %zu numbers, which its sizes do not match; the file is cut short or damaged",
               p->zone->count);
  REQUIRE_ZONE(find_value(p, "DATAPACKING") || find_value(p, "F") || !looks_like_block(p), p,
               "does not have one point a line; add %s", "DATAPACKING=BLOCK or POINT");
  return 0;
}

/* The first row of an earlier zone, which must be of this one's size. */
static PetscErrorCode find_donor(const Plan *p, PetscInt donor, PetscInt *first) {
  *first = p->zones->first[donor - 1];
  REQUIRE_ZONE(p->zones->first[donor] - *first == p->points, p,
               "shares with zone %d, which has another size", (int)donor);
  return 0;
}

static PetscErrorCode fill_values(const Plan *p, PetscInt first) {
  const IbsSheet *s = p->sheet;
  const size_t points = (size_t)p->points, columns = (size_t)s->columns;
  for (size_t c = 0, listed = 0; c < columns; c++) {
    PetscInt from = 0;
    if (p->donor[c] > 0) PetscCall(find_donor(p, p->donor[c], &from));
    for (size_t k = 0; k < points && p->donor[c] != PASSIVE; k++) {
      const size_t at = p->block ? listed * points + k : k * p->own + listed;
      s->value[(first + k) * columns + c] =
          p->donor[c] == OWN ? p->zone->number[at] : s->value[(from + k) * columns + c];
      if (p->donor[c] == OWN && listed == 0) s->mark[first + k].origin = p->zone->origin[at];
    }
    listed += p->donor[c] == OWN;
  }
  return 0;
}

static PetscErrorCode fill_links(const Plan *p, PetscInt first) {
  const double *nodes = p->zone->number + (size_t)p->points * p->own;
  IbsLinks *links = p->sheet->links;
  PetscInt from = 0;
  if (p->link_donor) PetscCall(find_donor(p, p->link_donor, &from));
  for (PetscInt k = 0; k < p->points && p->link_donor; k++)
    for (int side = 0; side < 2; side++)
      if (links[from + k].to[side] >= 0)
        links[first + k].to[side] = links[from + k].to[side] - from + first;
  for (size_t k = 0; k < 2 * (size_t)p->segments; k++)
    REQUIRE_ZONE(nodes[k] >= 1 && nodes[k] <= p->points && nodes[k] == floor(nodes[k]), p,
                 "has a segment to node %g, but %.0f nodes", nodes[k], p->points);
  for (size_t k = 0; k < 2 * (size_t)p->segments; k++) {
    const PetscInt own = first + (PetscInt)nodes[k] - 1, other = first + (PetscInt)nodes[k ^ 1] - 1;
    PetscInt *to = links[own].to;
    if (own == other || to[0] == other || to[1] == other) continue;
    REQUIRE_ZONE(to[0] < 0 || to[1] < 0, p, "branches at node %.0f; give each curve a zone",
                 nodes[k]);
    const int side = to[k % 2] < 0 ? (int)(k % 2) : 1 - (int)(k % 2); /* to[0] leads on */
    to[side] = other;
  }
  return 0;
}

static PetscErrorCode add_rows(Plan *p) {
  IbsSheet *s = p->sheet;
  const PetscInt first = s->rows;
  const double time = find_number(p, "SOLUTIONTIME", 0);
  REQUIRE_ZONE(isfinite(time), p, "has a %s that is no number", "SOLUTIONTIME");
  PetscCall(read_sharing(p));
  REQUIRE_ZONE(p->own > 0, p, "has no %s of its own", "variable");
  PetscCall(read_shape(p));
  PetscCall(ibs_sheet_grow(p->lines->comm, p->lines->path, p->points, s));
  for (PetscInt k = first; k < s->rows; k++) s->mark[k].time = time;
  PetscCall(fill_values(p, first));
  return fill_links(p, first);
}

PetscErrorCode ibs_zone_add(const IbsZone *zone, IbsZones *zones, IbsTable *table) {
  Plan plan = {.zone = zone, .zones = zones, .lines = &table->lines, .sheet = &table->sheet};
  PetscCall(PetscRealloc((zones->count + 2) * sizeof *zones->first, &zones->first));
  zones->first[zones->count] = table->sheet.rows;
  PetscCall(PetscCalloc1(table->sheet.columns, &plan.donor));
  const PetscErrorCode refused = add_rows(&plan);
  PetscCall(PetscFree(plan.donor));
  zones->first[++zones->count] = table->sheet.rows;
  return refused;
}
