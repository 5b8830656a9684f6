#include "io/text/header.h"

#include <ctype.h>

/* Lower case, without blanks and punctuation. */
static const char *const spellings[IBS_ROLE_OTHER] = {
    " x xc xb xm xmm xcm xcoord xcoordinate xpos xposition coordx coordinatex posx positionx "
    "points0 ",
    " y yc yb ym ymm ycm ycoord ycoordinate ypos yposition coordy coordinatey posy positiony "
    "points1 ",
    " z zc zb zm zmm zcm zcoord zcoordinate zpos zposition coordz coordinatez posz positionz "
    "points2 ",
    " ds dl ",
    " body bodyid bodyname element ",
    " t time ",
    " step timestep iteration iter frame ",
    " kernel ",
    " h ",
    " s arc arclength theta zone patch "};

enum { KEY_SIZE = 32 };

/* The name as the lists spell it, without its unit, and with a blank on each side. */
static void make_key(const char *name, char key[KEY_SIZE]) {
  size_t length = 0;
  key[length++] = ' ';
  for (; *name && !strchr("([{", *name) && length + 2 < KEY_SIZE; name++)
    if (isalnum((unsigned char)*name) || *name & 0x80)
      key[length++] = (char)tolower((unsigned char)*name);
  key[length++] = ' ';
  key[length] = '\0';
}

/* A Mach number is a value, and so is "fluid". An ID that stands apart as a word is not. */
bool ibs_name_is_number(const char *name) {
  static const char *const things[] = {"",     "point",    "pt",   "node",    "vertex", "cell",
                                       "face", "marker",   "row",  "panel",   "elem",   "element",
                                       "edge", "particle", "zone", "segment", "global", "local"};
  static const char endings[] = "  id ids index idx number num no nr label tag ";
  char key[KEY_SIZE], ending[KEY_SIZE];
  make_key(name, key);
  if (strcmp(key, "  ") == 0) return strcmp(name, "#") == 0;
  if (strstr(" k i n unnamed0 ", key)) return true;
  for (PetscInt i = 0; i < IBS_LENGTH(things); i++) {
    if (strncmp(key + 1, things[i], strlen(things[i])) != 0) continue;
    (void)snprintf(ending, sizeof ending, " %s", key + 1 + strlen(things[i]));
    if (strstr(endings, ending)) return true;
  }
  const char *end = name + strlen(name);
  if (end - name > 3 && end[-1] == 's') end--;
  return end - name > 2 && strncasecmp(end - 2, "id", 2) == 0 &&
         (strchr(" _-.", end[-3]) || (end[-2] == 'I' && islower((unsigned char)end[-3])));
}

IbsRole ibs_role_of(const char *name) {
  char key[KEY_SIZE];
  IbsRole role = IBS_ROLE_X;
  make_key(name, key);
  while (role < IBS_ROLE_OTHER && !strstr(spellings[role], key)) role++;
  return role == IBS_ROLE_OTHER && ibs_name_is_number(name) ? IBS_ROLE_PLACE : role;
}

PetscErrorCode ibs_header_destroy(IbsHeader *header) {
  for (PetscInt c = 0; c < header->count; c++) PetscCall(PetscFree(header->names[c]));
  header->count = 0;
  return PetscFree(header->names);
}

PetscErrorCode ibs_header_set(const IbsRow *row, bool joins_units, IbsHeader *header) {
  PetscCall(ibs_header_destroy(header));
  PetscCall(PetscCalloc1(row->count + 1, &header->names));
  for (int role = 0; role < IBS_ROLE_OTHER; role++) header->column[role] = -1;
  for (const IbsField *field = row->field; field < row->field + row->count; field++) {
    const bool has_unit = joins_units && field + 1 < row->field + row->count &&
                          (*field[1].text == '(' || *field[1].text == '[');
    const size_t size = strlen(field->text) + (has_unit ? strlen(field[1].text) + 2 : 1);
    const IbsRole role = ibs_role_of(field->text);
    if (role < IBS_ROLE_OTHER && header->column[role] < 0) header->column[role] = header->count;
    PetscCall(PetscMalloc1(size, &header->names[header->count]));
    (void)snprintf(header->names[header->count++], size, "%s %s", field->text,
                   has_unit ? field[1].text : "");
    field += has_unit;
  }
  return 0;
}

static bool names_point(const IbsRow *row) {
  unsigned roles = 0;
  for (PetscInt c = 0; c < row->count; c++) roles |= 1U << ibs_role_of(row->field[c].text);
  return row->numbers == 0 && (roles & 3) == 3;
}

/* A comment is often written with another separator than the data. */
PetscErrorCode ibs_header_consider(const IbsTable *table, IbsHeader *header, bool *taken) {
  const char separators[] = {',', table->dialect.separator, ' '};
  *taken = names_point(&table->row);
  if (*taken) return ibs_header_set(&table->row, table->dialect.separator == ' ', header);
  for (size_t i = 0; i < sizeof separators && !*taken && !table->row.count && table->row.comment;
       i++) {
    IbsRow row = {0};
    char *copy;
    PetscCall(PetscStrallocpy(table->row.comment, &copy));
    PetscCall(ibs_row_split((IbsDialect){separators[i], '.'}, copy, &row));
    *taken = names_point(&row);
    if (*taken) PetscCall(ibs_header_set(&row, separators[i] == ' ', header));
    PetscCall(PetscFree(row.field));
    PetscCall(PetscFree(copy));
  }
  return 0;
}
