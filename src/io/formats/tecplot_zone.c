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

/* The characters that can end a token that opens with this one; NULL if it is no quote or bracket.
 */
static const char *find_closer(char opener) {
  if (opener == '"') return "\"";
  if (opener == '\'') return "'";
  return opener == '(' ? ")" : NULL;
}

const char *ibs_zone_token(const char *text, const char **token, size_t *length) {
  static const char separators[] = " \t,=";
  text += strspn(text, separators);
  if (!*text) return NULL;
  const char *closer = find_closer(*text);
  *token = closer ? text + 1 : text;
  *length = strcspn(*token, closer ? closer : separators);
  const char *end = *token + *length;
  return closer && *end ? end + 1 : end;
}

/* The value of "KEY = VALUE", up to the end of the record; NULL if it is absent. */
static const char *find_value(const Plan *plan, const char *key) {
  const char *token;
  size_t length;
  for (const char *at = plan->zone->record; at && (at = ibs_zone_token(at, &token, &length));) {
    const char *value = ibs_text_after(at, "=");
    if (value && ibs_text_is_word(token, length, key)) return value + strspn(value, " \t\"");
  }
  return NULL;
}

static double find_number(const Plan *plan, const char *key, double fallback) {
  const char *value = find_value(plan, key);
  double number = fallback;
  return !value || ibs_text_scan(value, &number) ? number : NAN;
}

static bool value_is(const Plan *plan, const char *key, const char *word) {
  const char *value = find_value(plan, key);
  return value && strncasecmp(value, word, strlen(word)) == 0;
}

/* Reads a list such as "([1-2,4]=1, [5])". A set with no zone of its own gets `fallback`. */
static PetscErrorCode read_donors(Plan *plan, const char *key, PetscInt fallback) {
  const char *at = find_value(plan, key);
  if (!at) return 0;
  const char *end = at + strcspn(at, *at == '(' ? ")" : "]");
  while ((at += strcspn(at, "0123456789")) < end) {
    const char *close = at + strcspn(at, "])"),
               *given = *close ? ibs_text_after(close + 1, "=") : NULL;
    char *next = NULL;
    const long donor = given ? strtol(given, &next, 10) : fallback;
    const long low = strtol(at, &next, 10), high = *next == '-' ? strtol(next + 1, &next, 10) : low;
    REQUIRE_ZONE(low >= 1 && high <= plan->sheet->columns && donor != OWN && donor >= PASSIVE &&
                     donor <= plan->zones->count,
                 plan, "has a %s that names no earlier variable", key);
    for (long c = low; c <= high; c++) plan->donor[c - 1] = (PetscInt)donor;
    at = next;
    if (given && at + strspn(at, " ") == close) at = given + strspn(given, " 0123456789");
  }
  return 0;
}

static PetscErrorCode read_sharing(Plan *plan) {
  const char *repeated = find_value(plan, "D"); /* the older way to share */
  const double link_donor = repeated && strcasestr(repeated, "FECONNECT")
                                ? plan->zones->count
                                : find_number(plan, "CONNECTIVITYSHAREZONE", OWN);
  REQUIRE_ZONE(link_donor >= 0 && link_donor <= plan->zones->count, plan,
               "shares the %s of no earlier one", "segments");
  plan->link_donor = (PetscInt)link_donor;
  PetscCall(read_donors(plan, "VARSHARELIST", plan->zones->count));
  PetscCall(read_donors(plan, "D", plan->zones->count));
  PetscCall(read_donors(plan, "PASSIVEVARLIST", PASSIVE));
  for (PetscInt c = 0; c < plan->sheet->columns; c++) plan->own += plan->donor[c] == OWN;
  return 0;
}

/* Versions of Tecplot differ on the default packing. A zone that gives none is taken as POINT if
 * its first line is one point. */
static bool looks_like_block(const Plan *plan) {
  size_t on_first_line = 0;
  while (on_first_line < plan->zone->count &&
         plan->zone->origin[on_first_line] == plan->zone->origin[0])
    on_first_line++;
  return on_first_line != (size_t)plan->own;
}

static PetscErrorCode read_shape(Plan *plan) {
  const char *location = find_value(plan, "VARLOCATION");
  const double i = find_number(plan, "I", 1), j = find_number(plan, "J", 1),
               k = find_number(plan, "K", 1);
  const double nodes = find_number(plan, "NODES", find_number(plan, "N", 0));
  const bool elements =
      value_is(plan, "ZONETYPE", "FE") || value_is(plan, "F", "FE") || find_value(plan, "ET");
  const bool segments = value_is(plan, "ZONETYPE", "FELINESEG") || value_is(plan, "ET", "LINESEG");
  const bool is_area = (i > 1 && j > 1) || (i > 1 && k > 1) || (j > 1 && k > 1);
  REQUIRE_ZONE(elements ? segments : !is_area, plan,
               "is %s, and no curve; extract its boundary, or one 2-D section",
               "an area or a volume");
  REQUIRE_ZONE(!location || !strcasestr(location, "CELLCENTERED"), plan,
               "has values at %s; export them at the nodes", "the centres of its cells");
  plan->points = nodes != 0 ? nodes : i * j * k;
  if (nodes == 0 && plan->points == 1) /* the record gives no size */
    plan->points = (double)plan->zone->count / plan->own;
  plan->segments = elements ? find_number(plan, "ELEMENTS", find_number(plan, "E", 0)) : 0;
  if (plan->link_donor) plan->segments = 0;
  plan->block = value_is(plan, "DATAPACKING", "BLOCK") || value_is(plan, "F", "BLOCK") ||
                value_is(plan, "F", "FEBLOCK");
  REQUIRE_ZONE(plan->points >= 1 && plan->points == floor(plan->points) && plan->segments >= 0 &&
                   plan->segments == floor(plan->segments) &&
                   plan->points * plan->own + 2 * plan->segments == (double)plan->zone->count,
               plan,
               "has %zu numbers, which its sizes do not match; the file is cut short or damaged",
               plan->zone->count);
  REQUIRE_ZONE(find_value(plan, "DATAPACKING") || find_value(plan, "F") || !looks_like_block(plan),
               plan, "does not have one point a line; add %s", "DATAPACKING=BLOCK or POINT");
  return 0;
}

/* The first row of an earlier zone, which must be of this one's size. */
static PetscErrorCode find_donor(const Plan *plan, PetscInt donor, PetscInt *first) {
  *first = plan->zones->first[donor - 1];
  REQUIRE_ZONE(plan->zones->first[donor] - *first == plan->points, plan,
               "shares with zone %d, which has another size", (int)donor);
  return 0;
}

static PetscErrorCode fill_values(const Plan *plan, PetscInt first) {
  const IbsSheet *sheet = plan->sheet;
  const size_t points = (size_t)plan->points, columns = (size_t)sheet->columns;
  for (size_t c = 0, listed = 0; c < columns; c++) {
    PetscInt from = 0;
    if (plan->donor[c] > 0) PetscCall(find_donor(plan, plan->donor[c], &from));
    for (size_t k = 0; k < points && plan->donor[c] != PASSIVE; k++) {
      const size_t at = plan->block ? listed * points + k : k * plan->own + listed;
      sheet->value[(first + k) * columns + c] =
          plan->donor[c] == OWN ? plan->zone->number[at] : sheet->value[(from + k) * columns + c];
      if (plan->donor[c] == OWN && listed == 0)
        sheet->mark[first + k].origin = plan->zone->origin[at];
    }
    listed += plan->donor[c] == OWN;
  }
  return 0;
}

static PetscErrorCode fill_links(const Plan *plan, PetscInt first) {
  const double *nodes = plan->zone->number + (size_t)plan->points * plan->own;
  IbsLinks *links = plan->sheet->links;
  PetscInt from = 0;
  if (plan->link_donor) PetscCall(find_donor(plan, plan->link_donor, &from));
  for (PetscInt k = 0; k < plan->points && plan->link_donor; k++)
    for (int side = 0; side < 2; side++)
      if (links[from + k].to[side] >= 0)
        links[first + k].to[side] = links[from + k].to[side] - from + first;
  for (size_t k = 0; k < 2 * (size_t)plan->segments; k++)
    REQUIRE_ZONE(nodes[k] >= 1 && nodes[k] <= plan->points && nodes[k] == floor(nodes[k]), plan,
                 "has a segment to node %g, but %.0f nodes", nodes[k], plan->points);
  for (size_t k = 0; k < 2 * (size_t)plan->segments; k++) {
    const PetscInt own = first + (PetscInt)nodes[k] - 1, other = first + (PetscInt)nodes[k ^ 1] - 1;
    PetscInt *to = links[own].to;
    if (own == other || to[0] == other || to[1] == other) continue;
    REQUIRE_ZONE(to[0] < 0 || to[1] < 0, plan, "branches at node %.0f; give each curve a zone",
                 nodes[k]);
    const int side = to[k % 2] < 0 ? (int)(k % 2) : 1 - (int)(k % 2); /* to[0] leads on */
    to[side] = other;
  }
  return 0;
}

static PetscErrorCode add_rows(Plan *plan) {
  IbsSheet *sheet = plan->sheet;
  const PetscInt first = sheet->rows;
  const double time = find_number(plan, "SOLUTIONTIME", 0);
  REQUIRE_ZONE(isfinite(time), plan, "has a %s that is no number", "SOLUTIONTIME");
  PetscCall(read_sharing(plan));
  REQUIRE_ZONE(plan->own > 0, plan, "has no %s of its own", "variable");
  PetscCall(read_shape(plan));
  PetscCall(ibs_sheet_grow(plan->lines->comm, plan->lines->path, plan->points, sheet));
  for (PetscInt k = first; k < sheet->rows; k++) sheet->mark[k].time = time;
  PetscCall(fill_values(plan, first));
  return fill_links(plan, first);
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
