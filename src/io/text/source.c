/* zlib passes a plain file through, and checks a gzipped one against its checksum and length.
 * libarchive's gzip filter checks neither. */
#include "io/text/source.h"

#include <errno.h>
#include <sys/stat.h>
#include <zlib.h>

enum { HEAD = 4096, LONGEST_READ = 1 << 28 };

/* A file that has a colon in its name comes first. */
static PetscErrorCode find_file(IbsSource *s, struct stat *status) {
  PetscCall(PetscStrallocpy(s->path, &s->file));
  char *colon = strrchr(s->file, ':');
  bool found = stat(s->file, status) == 0;
  if (!found && colon && colon[1]) {
    *colon = '\0';
    s->variable = colon + 1;
    found = stat(s->file, status) == 0;
  }
  IBS_REQUIRE(found, s->comm, "cannot open %s: %s", s->path, strerror(errno));
  IBS_REQUIRE(!S_ISDIR(status->st_mode), s->comm, "%s is a folder; name a file", s->file);
  return 0;
}

static PetscErrorCode read_stream(IbsSource *s, char *buffer, size_t size, size_t *count) {
  int status;
  const int got = gzread(s->stream, buffer, (unsigned)size);
  (void)gzerror(s->stream, &status);
  IBS_REQUIRE(status != Z_ERRNO, s->comm, "cannot read %s: %s", s->path, strerror(errno));
  IBS_REQUIRE(status == Z_OK && got >= 0, s->comm, "%s is a gzip file that is %s; copy it again",
              s->path, status == Z_BUF_ERROR ? "cut short" : "damaged");
  *count = (size_t)got;
  s->consumed += got;
  IBS_REQUIRE(s->consumed <= s->limit && (isinf(s->size) || s->size <= s->limit), s->comm,
              "%s is over the limit of %.0f MB for this kind of file", s->path, s->limit / 1e6);
  return 0;
}

/* Appends up to `size` bytes to those that the source holds. */
static PetscErrorCode extend(IbsSource *s, size_t size, bool *ended) {
  size_t got = 0;
  PetscCall(PetscRealloc(s->count + size + 1, &s->bytes));
  PetscCall(read_stream(s, s->bytes + s->count, size, &got));
  s->count += got;
  s->bytes[s->count] = '\0';
  *ended = got < size;
  return 0;
}

PetscErrorCode ibs_source_open(MPI_Comm comm, const char *path, double limit, IbsSource *s) {
  struct stat status = {0};
  bool ended;
  *s = (IbsSource){.comm = comm, .path = path, .limit = limit};
  PetscCall(find_file(s, &status));
  s->stream = gzopen(s->file, "rbe");
  IBS_REQUIRE(s->stream, comm, "cannot open %s: %s", path, strerror(errno));
  s->size = S_ISREG(status.st_mode) && gzdirect(s->stream) ? (double)status.st_size : INFINITY;
  return extend(s, HEAD, &ended);
}

PetscErrorCode ibs_source_close(IbsSource *s) {
  if (s->stream) (void)gzclose(s->stream);
  s->stream = NULL;
  PetscCall(PetscFree(s->file));
  return PetscFree(s->bytes);
}

PetscErrorCode ibs_source_read(IbsSource *s, char *buffer, size_t size, size_t *count) {
  const size_t held = PetscMin(size, s->count - s->served);
  size_t got = 0;
  memcpy(buffer, s->bytes + s->served, held);
  s->served += held;
  if (held < size) PetscCall(read_stream(s, buffer + held, size - held, &got));
  *count = held + got;
  return 0;
}

PetscErrorCode ibs_source_load(IbsSource *s) {
  for (bool ended = false; !ended;) {
    if (s->count >= LONGEST_READ)
      PetscCall(ibs_require_memory(s->comm, 3.0 * (double)s->count, s->path, "use a smaller file"));
    PetscCall(extend(s, PetscMin(s->count + HEAD, LONGEST_READ), &ended));
  }
  return 0;
}

uint64_t ibs_bytes_to_word(const char *at, size_t width, bool big_endian) {
  uint64_t word = 0;
  for (size_t i = 0; i < width; i++)
    word = word << 8 | (unsigned char)at[big_endian ? i : width - 1 - i];
  return word;
}
