/* The spellings of the names that mean something. A name is looked up by its key: its letters and
 * digits in lower case, without its unit, and with a blank on each side. */
#include "io/text/names.h"

#include <ctype.h>

enum { KEY_SIZE = 32 };

static const char *const spellings[IBS_ROLE_OTHER] = {
    [IBS_ROLE_X] = " x xc xb xm xmm xcm xcoord xcoordinate xpos xposition coordx coordinatex posx "
                   "positionx points0 ",
    [IBS_ROLE_Y] = " y yc yb ym ymm ycm ycoord ycoordinate ypos yposition coordy coordinatey posy "
                   "positiony points1 ",
    [IBS_ROLE_Z] = " z zc zb zm zmm zcm zcoord zcoordinate zpos zposition coordz coordinatez posz "
                   "positionz points2 ",
    [IBS_ROLE_DS] = " ds dl ",
    [IBS_ROLE_BODY] = " body bodyid bodyname element ",
    [IBS_ROLE_TIME] = " t time ",
    [IBS_ROLE_STEP] = " step timestep iteration iter frame ",
    [IBS_ROLE_KERNEL] = " kernel ",
    [IBS_ROLE_H] = " h ",
    [IBS_ROLE_PLACE] = " s arc arclength theta zone patch "};

static const char *const surface_spellings[IBS_SURFACE_OTHER] = {
    [IBS_SURFACE_AREA] = " area areas da facearea cellarea surfacearea ",
    [IBS_SURFACE_NX] = " nx normalx xnormal normal0 normals0 ",
    [IBS_SURFACE_NY] = " ny normaly ynormal normal1 normals1 ",
    [IBS_SURFACE_NZ] = " nz normalz znormal normal2 normals2 "};

static void make_key(const char *name, char key[KEY_SIZE]) {
  size_t length = 0;
  key[length++] = ' ';
  for (; *name && !strchr("([{", *name) && length + 2 < KEY_SIZE; name++) {
    const unsigned char c = (unsigned char)*name;
    if (isalnum(c) || c >= 0x80) key[length++] = (char)tolower(c);
  }
  key[length++] = ' ';
  key[length] = '\0';
}

/* As "point", "pointid" and "index" do. A Mach number is a value, so the thing must be known. */
static bool counts_things(const char *key) {
  static const char *const things[] = {"",     "point",    "pt",   "node",    "vertex", "cell",
                                       "face", "marker",   "row",  "panel",   "elem",   "element",
                                       "edge", "particle", "zone", "segment", "global", "local"};
  static const char endings[] = "  id ids index idx number num no nr label tag "; /* or none */
  for (PetscInt i = 0; i < IBS_LENGTH(things); i++) {
    char ending[KEY_SIZE];
    if (strncmp(key + 1, things[i], strlen(things[i])) != 0) continue;
    (void)snprintf(ending, sizeof ending, " %s", key + 1 + strlen(things[i]));
    if (strstr(endings, ending)) return true;
  }
  return false;
}

/* As "probe_id" and "vtkOriginalIds" do, and "fluid" does not. */
static bool ends_in_word_id(const char *name) {
  size_t length = strlen(name);
  if (length > 3 && name[length - 1] == 's') length--;
  if (length <= 2 || strncasecmp(name + length - 2, "id", 2) != 0) return false;
  const char before = name[length - 3];
  return strchr(" _-.", before) || (name[length - 2] == 'I' && islower((unsigned char)before));
}

bool ibs_name_is_number(const char *name) {
  char key[KEY_SIZE];
  make_key(name, key);
  if (strcmp(key, "  ") == 0) return strcmp(name, "#") == 0;
  return strstr(" k i n unnamed0 ", key) || counts_things(key) || ends_in_word_id(name);
}

IbsRole ibs_role_of(const char *name) {
  char key[KEY_SIZE];
  make_key(name, key);
  for (IbsRole role = IBS_ROLE_X; role < IBS_ROLE_OTHER; role++)
    if (strstr(spellings[role], key)) return role;
  return ibs_name_is_number(name) ? IBS_ROLE_PLACE : IBS_ROLE_OTHER;
}

IbsSurfaceRole ibs_surface_role_of(const char *name) {
  char key[KEY_SIZE];
  make_key(name, key);
  IbsSurfaceRole role = IBS_SURFACE_AREA;
  while (role < IBS_SURFACE_OTHER && !strstr(surface_spellings[role], key)) role++;
  return role;
}
