/* POINT packing lists a point at a time, and BLOCK a variable at a time. A finite-element zone then
 * lists the two nodes of each segment. Variables and segments may be shared with an earlier zone.
 */
#include "io/formats/tecplot_zone.h"

#include "io/formats/tecplot_record.h"

/* What a zone's record says of its numbers. */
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
              (p)->zone->line, ##__VA_ARGS__)

/* Reads a list such as "([1-2,4]=1, [5])". A set with no zone of its own gets `fallback`. */
static PetscErrorCode read_donors(Plan *plan, const char *key, PetscInt fallback) {
  const char *at = ibs_record_value(plan->zone->record, key);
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
  const char *repeated = ibs_record_value(plan->zone->record, "D"); /* the older way to share */
  const double link_donor =
      repeated && strcasestr(repeated, "FECONNECT")
          ? plan->zones->count
          : ibs_record_number(plan->zone->record, "CONNECTIVITYSHAREZONE", OWN);
  REQUIRE_ZONE(link_donor >= 0 && link_donor <= plan->zones->count, plan,
               "shares the segments of no earlier one");
  plan->link_donor = (PetscInt)link_donor;
  PetscCall(read_donors(plan, "VARSHARELIST", plan->zones->count));
  PetscCall(read_donors(plan, "D", plan->zones->count));
  PetscCall(read_donors(plan, "PASSIVEVARLIST", PASSIVE));
  for (PetscInt c = 0; c < plan->sheet->columns; c++)
    if (plan->donor[c] == OWN) plan->own++;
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

static PetscErrorCode read_sizes(Plan *plan) {
  const char *record = plan->zone->record, *location = ibs_record_value(record, "VARLOCATION");
  const double i = ibs_record_number(record, "I", 1);
  const double j = ibs_record_number(record, "J", 1);
  const double k = ibs_record_number(record, "K", 1);
  const double nodes = ibs_record_number(record, "NODES", ibs_record_number(record, "N", 0));
  const bool has_elements = ibs_record_says(record, "ZONETYPE", "FE") ||
                            ibs_record_says(record, "F", "FE") || ibs_record_value(record, "ET");
  const bool has_segments =
      ibs_record_says(record, "ZONETYPE", "FELINESEG") || ibs_record_says(record, "ET", "LINESEG");
  const bool is_area = (i > 1 && j > 1) || (i > 1 && k > 1) || (j > 1 && k > 1);
  REQUIRE_ZONE(has_elements ? has_segments : !is_area, plan,
               "is an area or a volume, and no curve; extract its boundary, or one 2-D section");
  REQUIRE_ZONE(!location || !strcasestr(location, "CELLCENTERED"), plan,
               "has values at the centres of its cells; export them at the nodes");

  plan->points = nodes != 0 ? nodes : i * j * k;
  if (nodes == 0 && plan->points == 1) /* the record gives no size */
    plan->points = (double)plan->zone->count / plan->own;
  if (has_elements && plan->link_donor == OWN)
    plan->segments = ibs_record_number(record, "ELEMENTS", ibs_record_number(record, "E", 0));
  const bool are_whole = plan->points >= 1 && plan->points == floor(plan->points) &&
                         plan->segments >= 0 && plan->segments == floor(plan->segments);
  const double needed = plan->points * plan->own + 2 * plan->segments;
  REQUIRE_ZONE(are_whole && needed == (double)plan->zone->count, plan,
               "has %zu numbers, which its sizes do not match; the file is cut short or damaged",
               plan->zone->count);
  return 0;
}

static PetscErrorCode read_packing(Plan *plan) {
  const char *record = plan->zone->record;
  const bool is_given = ibs_record_value(record, "DATAPACKING") || ibs_record_value(record, "F");
  REQUIRE_ZONE(is_given || !looks_like_block(plan), plan,
               "does not have one point a line; add DATAPACKING=BLOCK or POINT");
  plan->block = ibs_record_says(record, "DATAPACKING", "BLOCK") ||
                ibs_record_says(record, "F", "BLOCK") || ibs_record_says(record, "F", "FEBLOCK");
  return 0;
}

/* The first row of an earlier zone, which must be of this one's size. */
static PetscErrorCode find_donor(const Plan *plan, PetscInt donor, PetscInt *first) {
  *first = plan->zones->first[donor - 1];
  REQUIRE_ZONE(plan->zones->first[donor] - *first == plan->points, plan,
               "shares with zone %d, which has another size", (int)donor);
  return 0;
}

/* Column c of the zone's rows, which start at `first`, from the variable that it lists as its
 * `listed`-th. */
static void fill_own_column(const Plan *plan, PetscInt first, size_t c, size_t listed) {
  const IbsSheet *sheet = plan->sheet;
  const size_t points = (size_t)plan->points;
  for (size_t k = 0; k < points; k++) {
    const size_t at = plan->block ? listed * points + k : k * plan->own + listed;
    sheet->value[(first + k) * sheet->columns + c] = plan->zone->number[at];
    if (listed == 0) sheet->mark[first + k].origin = plan->zone->origin[at];
  }
}

/* A passive variable stays zero. */
static PetscErrorCode fill_values(const Plan *plan, PetscInt first) {
  const size_t columns = (size_t)plan->sheet->columns;
  double *value = plan->sheet->value;
  size_t listed = 0;
  for (size_t c = 0; c < columns; c++) {
    if (plan->donor[c] == OWN) {
      fill_own_column(plan, first, c, listed++);
    } else if (plan->donor[c] != PASSIVE) {
      PetscInt from = 0;
      PetscCall(find_donor(plan, plan->donor[c], &from));
      for (size_t k = 0; k < (size_t)plan->points; k++)
        value[(first + k) * columns + c] = value[(from + k) * columns + c];
    }
  }
  return 0;
}

static PetscErrorCode share_links(const Plan *plan, PetscInt first) {
  IbsLinks *links = plan->sheet->links;
  PetscInt from = 0;
  PetscCall(find_donor(plan, plan->link_donor, &from));
  for (PetscInt k = 0; k < plan->points; k++)
    for (int side = 0; side < 2; side++)
      if (links[from + k].to[side] >= 0)
        links[first + k].to[side] = links[from + k].to[side] - from + first;
  return 0;
}

/* Gives a node, counted from 1, its link to another; on the preferred side if that is free. */
static PetscErrorCode link_node(const Plan *plan, PetscInt first, double node, double other,
                                int side) {
  PetscInt *to = plan->sheet->links[first + (PetscInt)node - 1].to;
  const PetscInt row = first + (PetscInt)other - 1;
  if (node == other || to[0] == row || to[1] == row) return 0;
  REQUIRE_ZONE(to[0] < 0 || to[1] < 0, plan, "branches at node %.0f; give each curve a zone", node);
  to[to[side] < 0 ? side : 1 - side] = row;
  return 0;
}

/* Side 0 leads on, so that a curve runs the way that its segments do. */
static PetscErrorCode fill_links(const Plan *plan, PetscInt first) {
  const double *nodes = plan->zone->number + (size_t)plan->points * plan->own;
  const size_t count = 2 * (size_t)plan->segments;
  for (size_t k = 0; k < count; k++)
    REQUIRE_ZONE(nodes[k] >= 1 && nodes[k] <= plan->points && nodes[k] == floor(nodes[k]), plan,
                 "has a segment to node %g, but %.0f nodes", nodes[k], plan->points);
  for (size_t k = 0; k < count; k += 2) {
    PetscCall(link_node(plan, first, nodes[k], nodes[k + 1], 0));
    PetscCall(link_node(plan, first, nodes[k + 1], nodes[k], 1));
  }
  return 0;
}

static PetscErrorCode add_rows(Plan *plan) {
  IbsSheet *sheet = plan->sheet;
  const PetscInt first = sheet->rows;
  const double time = ibs_record_number(plan->zone->record, "SOLUTIONTIME", 0);
  REQUIRE_ZONE(isfinite(time), plan, "has a SOLUTIONTIME that is no number");
  PetscCall(read_sharing(plan));
  REQUIRE_ZONE(plan->own > 0, plan, "has no variable of its own");
  PetscCall(read_sizes(plan));
  PetscCall(read_packing(plan));
  PetscCall(ibs_sheet_grow(plan->lines->comm, plan->lines->path, plan->points, sheet));
  for (PetscInt k = first; k < sheet->rows; k++) sheet->mark[k].time = time;
  PetscCall(fill_values(plan, first));
  return plan->link_donor == OWN ? fill_links(plan, first) : share_links(plan, first);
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
