/* Finding the row, or the comment, that names the columns of a table of points. */
#include "io/text/header.h"

PetscErrorCode ibs_header_destroy(IbsHeader *header) {
  for (PetscInt c = 0; c < header->count; c++) PetscCall(PetscFree(header->names[c]));
  header->count = 0;
  return PetscFree(header->names);
}

PetscErrorCode ibs_header_set(const IbsRow *row, bool joins_units, IbsHeader *header) {
  PetscCall(ibs_header_destroy(header));
  PetscCall(PetscCalloc1(row->count + 1, &header->names));
  for (int role = 0; role < IBS_ROLE_OTHER; role++) header->column[role] = -1;
  for (PetscInt c = 0; c < row->count; c++) {
    const char *name = row->field[c].text, *next = c + 1 < row->count ? row->field[c + 1].text : "";
    const bool has_unit = joins_units && (*next == '(' || *next == '[');
    const IbsRole role = ibs_role_of(name);
    if (role < IBS_ROLE_OTHER && header->column[role] < 0) header->column[role] = header->count;
    const size_t size = strlen(name) + strlen(next) + 2;
    PetscCall(PetscMalloc1(size, &header->names[header->count]));
    (void)snprintf(header->names[header->count++], size, has_unit ? "%s %s" : "%s", name, next);
    if (has_unit) c++;
  }
  return 0;
}

static bool has_role(const IbsRow *row, IbsRole role) {
  for (PetscInt c = 0; c < row->count; c++)
    if (ibs_role_of(row->field[c].text) == role) return true;
  return false;
}

static PetscErrorCode consider_row(const IbsRow *row, char separator, IbsHeader *header,
                                   bool *taken) {
  *taken = row->numbers == 0 && has_role(row, IBS_ROLE_X) && has_role(row, IBS_ROLE_Y);
  return *taken ? ibs_header_set(row, separator == ' ', header) : 0;
}

static PetscErrorCode consider_comment(const char *comment, char separator, IbsHeader *header,
                                       bool *taken) {
  IbsRow row = {0};
  char *copy;
  PetscCall(PetscStrallocpy(comment, &copy));
  PetscCall(ibs_row_split((IbsDialect){.separator = separator, .decimal = '.'}, copy, &row));
  PetscCall(consider_row(&row, separator, header, taken));
  PetscCall(PetscFree(row.field));
  return PetscFree(copy);
}

/* A comment is often written with another separator than the data. */
PetscErrorCode ibs_header_consider(const IbsTable *table, IbsHeader *header, bool *taken) {
  const IbsRow *row = &table->row;
  const char separators[] = {',', table->dialect.separator, ' '};
  if (row->count || !row->comment)
    return consider_row(row, table->dialect.separator, header, taken);
  *taken = false;
  for (PetscInt i = 0; i < IBS_LENGTH(separators) && !*taken; i++)
    PetscCall(consider_comment(row->comment, separators[i], header, taken));
  return 0;
}
