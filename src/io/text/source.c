/* Reading a file's bytes through zlib, which passes a plain file through, and checks a gzipped one
 * against its checksum and length. libarchive's gzip filter checks neither. */
#include "io/text/source.h"

#include <errno.h>
#include <sys/stat.h>
#include <zlib.h>

enum { HEAD = 4096, LONGEST_READ = 1 << 28 };

/* A file that has a colon in its name comes first. */
static PetscErrorCode find_file(IbsSource *source, struct stat *status) {
  PetscCall(PetscStrallocpy(source->path, &source->file));
  char *colon = strrchr(source->file, ':');
  bool found = stat(source->file, status) == 0;
  if (!found && colon && colon[1]) {
    *colon = '\0';
    source->variable = colon + 1;
    found = stat(source->file, status) == 0;
  }
  IBS_REQUIRE(found, source->comm, "cannot open %s: %s", source->path, strerror(errno));
  IBS_REQUIRE(!S_ISDIR(status->st_mode), source->comm, "%s is a folder; name a file", source->file);
  return 0;
}

static PetscErrorCode read_stream(IbsSource *source, char *buffer, size_t size, size_t *count) {
  int status;
  const int got = gzread(source->stream, buffer, (unsigned)size);
  (void)gzerror(source->stream, &status);
  IBS_REQUIRE(status != Z_ERRNO, source->comm, "cannot read %s: %s", source->path, strerror(errno));
  IBS_REQUIRE(status == Z_OK && got >= 0, source->comm,
              "%s is a gzip file that is %s; copy it again", source->path,
              status == Z_BUF_ERROR ? "cut short" : "damaged");
  *count = (size_t)got;
  source->consumed += got;
  IBS_REQUIRE(source->consumed <= source->limit &&
                  (isinf(source->size) || source->size <= source->limit),
              source->comm, "%s is over the limit of %.0f MB for this kind of file", source->path,
              source->limit / 1e6);
  return 0;
}

/* Appends up to `size` bytes to those that the source holds. */
static PetscErrorCode extend(IbsSource *source, size_t size, bool *ended) {
  size_t got = 0;
  PetscCall(PetscRealloc(source->count + size + 1, &source->bytes));
  PetscCall(read_stream(source, source->bytes + source->count, size, &got));
  source->count += got;
  source->bytes[source->count] = '\0';
  *ended = got < size;
  return 0;
}

PetscErrorCode ibs_source_open(MPI_Comm comm, const char *path, double limit, IbsSource *source) {
  struct stat status = {0};
  bool ended;
  *source = (IbsSource){.comm = comm, .path = path, .limit = limit};
  PetscCall(find_file(source, &status));
  source->stream = gzopen(source->file, "rbe");
  IBS_REQUIRE(source->stream, comm, "cannot open %s: %s", path, strerror(errno));
  source->size =
      S_ISREG(status.st_mode) && gzdirect(source->stream) ? (double)status.st_size : INFINITY;
  return extend(source, HEAD, &ended);
}

PetscErrorCode ibs_source_close(IbsSource *source) {
  if (source->stream) (void)gzclose(source->stream);
  source->stream = NULL;
  PetscCall(PetscFree(source->file));
  return PetscFree(source->bytes);
}

PetscErrorCode ibs_source_read(IbsSource *source, char *buffer, size_t size, size_t *count) {
  const size_t held = PetscMin(size, source->count - source->served);
  size_t got = 0;
  memcpy(buffer, source->bytes + source->served, held);
  source->served += held;
  if (held < size) PetscCall(read_stream(source, buffer + held, size - held, &got));
  *count = held + got;
  return 0;
}

PetscErrorCode ibs_source_load(IbsSource *source) {
  for (bool ended = false; !ended;) {
    if (source->count >= LONGEST_READ)
      PetscCall(ibs_require_memory(source->comm, 3.0 * (double)source->count, source->path,
                                   "use a smaller file"));
    PetscCall(extend(source, PetscMin(source->count + HEAD, LONGEST_READ), &ended));
  }
  return 0;
}

uint64_t ibs_bytes_to_word(const char *at, size_t width, bool big_endian) {
  uint64_t word = 0;
  for (size_t i = 0; i < width; i++)
    word = word << 8 | (unsigned char)at[big_endian ? i : width - 1 - i];
  return word;
}
