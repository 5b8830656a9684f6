/* The state of one run of a study: its memory, what it tells the user, and what it will write.
 * Every rank does all of this alike, and rank 0 alone prints and writes. */
#ifndef STUDIES_RUN_H
#define STUDIES_RUN_H

#include "output/failure.h"
#include "output/look.h"

#include <jansson.h>

typedef struct Table Table;
typedef struct Figure Figure;
typedef struct Album Album;
typedef struct Block Block;

typedef struct {
  int count;
  const char **item;
} List;

struct Run {
  const Arguments *arguments;
  MPI_Comm comm;
  bool leads; /* rank 0 */
  const Run *whole;
  bool quiet, started, progress_shown;
  bool is_3d; /* its bodies are, so options take their defaults for 3-D */
  const char *folder;
  bool exclusive;         /* it must have the folder to itself */
  bool builds_on_earlier; /* it reads a file that an earlier run wrote there */
  int lock;               /* a descriptor of the folder, or -1 */
  List formats;
  enum { NO_FIGURE, FIGURES_THAT_FIT, EVERY_FIGURE } needs_figures; /* it fails without these */
  Look look;
  Table *tables;
  Figure *figures;
  Album *album; /* its pictures of surfaces in space, if it has any */
  json_t *parameters, *warnings, *notes, *seconds;
  json_t *descriptions;   /* of its figures, from which `ibspec plot` draws them again */
  json_t *files, *drafts; /* sets of names: those written, and those that await files_commit() */
  json_t *earlier;        /* the files of earlier runs in the folder, with their checksums */
  const char *phase;
  double phase_began;
  Block *blocks;
};

/* Charges the time from now on to `phase`. */
void run_phase(Run *run, const char *phase);

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

PRINTF_LIKE(2) void run_warn(Run *run, const char *format, ...);
PRINTF_LIKE(2) void run_say(Run *run, const char *format, ...);

/* A choice that was made for the user. It ends the summary, and goes into run.json. */
PRINTF_LIKE(2) void run_note(Run *run, const char *format, ...);

/* One line that each call replaces, shown only on a terminal. */
PRINTF_LIKE(2) void run_progress(Run *run, const char *format, ...);

/* Zeroed memory and text that last until the run ends. */
void *run_allocate(Run *run, size_t count, size_t size);
PRINTF_LIKE(2) char *run_format(Run *run, const char *format, ...);
char *run_vformat(Run *run, const char *format, va_list values);
void run_release(Run *run);

/* The items between commas, without the blanks around them. */
List split(Run *run, const char *text);

/* A spacing as a person writes it: "1/80" or "0.03". */
const char *run_spacing(Run *run, double h);

/* The whole of a vector, on every rank. */
PetscErrorCode run_gather(Run *run, Vec vector, const double **values);

/* A JSON string of any bytes; those that are not UTF-8 become '?'. */
json_t *json_text(const char *text);

#endif
