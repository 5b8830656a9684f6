/* One run of a study. It reads its options, calls run_start(), computes, and fills tables and
 * figures; those are written when it returns. Every rank does all of this alike, and rank 0 alone
 * prints and writes. */
#ifndef STUDIES_RUN_H
#define STUDIES_RUN_H

#include "cli/arguments.h"
#include "cli/failure.h"

#include <jansson.h>

typedef struct Table Table;
typedef struct Figure Figure;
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
  const char *folder;
  bool exclusive;         /* it must have the folder to itself */
  bool builds_on_earlier; /* it reads a file that an earlier run wrote there */
  int lock;               /* a descriptor of the folder, or -1 */
  List formats;
  Table *tables;
  Figure *figures;
  json_t *parameters, *warnings, *notes, *seconds;
  json_t *files, *drafts; /* sets of names: those written, and those that await files_commit() */
  json_t *earlier;        /* the files of earlier runs in the folder, with their checksums */
  const char *phase;
  double phase_began;
  Block *blocks;
};

/* --out, --format, --threads and --quiet. */
extern const Option output_options[];

/* A run that is a part of a `whole` shows only its progress. Its warnings stay in its run.json. */
PetscErrorCode run_study(const Arguments *arguments, const Run *whole);

/* Ends the checking of input: refuses PETSc options that nothing has read, makes the folder, and
 * lets warnings through. */
PetscErrorCode run_start(Run *run);

/* Writes the tables and figures made so far, for a study that goes on to use their files. */
PetscErrorCode run_deliver(Run *run);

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

/* A spacing as a person writes it: "1/80" or "0.03". */
const char *run_spacing(Run *run, double h);

/* The whole of a vector, on every rank. */
PetscErrorCode run_gather(Run *run, Vec vector, const double **values);

/* A JSON string of any bytes; those that are not UTF-8 become '?'. */
json_t *json_text(const char *text);

#endif
