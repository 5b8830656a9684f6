#include "output/font.h"

#include <errno.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

/* All have the widths of Times. Without any, fontconfig's "serif" is better than its default. */
static const char *const serifs[] = {"STIXGeneral", "STIX Two Text", "Liberation Serif",
                                     "Times New Roman", "serif"};

/* Without fontconfig's fc-list there is no telling, and the face is tried. */
static bool is_missing(Run *run, const char *family) {
  char *const words[] = {"fc-list", "--quiet", run_format(run, ":family=%s", family), NULL};
  pid_t process;
  int status = 0;
  if (strstr(" serif sans sans-serif monospace ", run_format(run, " %s ", family))) return false;
  if (posix_spawnp(&process, words[0], NULL, NULL, words, environ) != 0) return false;
  while (waitpid(process, &status, 0) < 0 && errno == EINTR) continue;
  return WIFEXITED(status) && WEXITSTATUS(status) == 1;
}

/* An SVG's viewer finds the font, and LaTeX uses the document's. */
static bool needs_font_here(const Run *run) {
  for (int i = 0; i < run->formats.count; i++)
    if (!strstr("svg tex", run->formats.item[i])) return true;
  return false;
}

PetscErrorCode font_choose(Run *run) {
  const bool looks = run->leads && needs_font_here(run);
  int passed_over = 0;
  if (run->look.font) {
    passed_over = looks && is_missing(run, run->look.font);
  } else {
    while (looks && passed_over + 1 < LENGTH(serifs) && is_missing(run, serifs[passed_over]))
      passed_over++;
  }
  PetscCallMPI(MPI_Bcast(&passed_over, 1, MPI_INT, 0, run->comm));
  if (run->look.font && passed_over)
    run_warn(run,
             "--font: '%s' is not installed, so another stands in; 'fc-list : family' lists them",
             run->look.font);
  if (!run->look.font) run->look.font = serifs[passed_over];
  return 0;
}
